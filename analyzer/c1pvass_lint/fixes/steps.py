"""A step that was meant and does not happen: `tries =+ 1` and a bare `tries + 1`, to `tries += 1`."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

import libcst as cst

from c1pvass_frontend.source import Edit
from c1pvass_lint.findings import Fix
from c1pvass_lint.fixes.site import FUNCTIONS, Site, own_nodes


class _Slip(NamedTuple):
    statement: ast.Assign | ast.Expr
    counter: ast.Name | ast.Attribute
    rises: bool


def propose_in_loop(site: Site) -> Iterator[list[Fix]]:
    """The finding is at the loop's test or at the slip, and a note is at the other."""
    spans = [site.finding.span, *(note.span for note in site.finding.related)]
    loops = site.around(ast.While, *spans) or [site.at_finding(ast.While)]
    yield _fixes(site, loops[0])


def propose_in_function(site: Site) -> Iterator[list[Fix]]:
    yield _fixes(site, site.at_finding(FUNCTIONS))


def _fixes(site: Site, region: ast.AST) -> list[Fix]:
    """One for each counter. Mending only one of its slips would hide the others."""
    by_counter: dict[str, list[_Slip]] = {}
    for node in own_nodes(region):
        if (slip := _slip(site, node)) and _has_a_value(site, slip):
            by_counter.setdefault(ast.unparse(slip.counter), []).append(slip)
    return [
        Fix(
            f"Step {name} with {'+=' if slips[0].rises else '-='}", tuple(_step(site, each) for each in slips)
        )
        for name, slips in by_counter.items()
    ]


def _slip(site: Site, node: ast.AST) -> _Slip | None:
    if not isinstance(node, ast.stmt) or node.lineno != node.end_lineno:
        return None  # Its brackets may hold comments.
    match node:
        case ast.Expr(ast.BinOp(ast.Name() | ast.Attribute() as counter, ast.Add() | ast.Sub() as sign)):
            return _Slip(node, counter, isinstance(sign, ast.Add))
        case ast.Assign([ast.Name() | ast.Attribute() as counter], ast.UnaryOp(ast.UAdd())):
            return _Slip(node, counter, rises=True)
        case ast.Assign([ast.Name() | ast.Attribute() as counter], ast.UnaryOp(ast.USub())):
            # Unlike `= +1`, `= -1` is often meant. Only the spelling `=-` gives the slip away.
            if re.search(r"\s=-", site.source.excerpt(site.source.span(node))):
                return _Slip(node, counter, rises=False)
    return None


def _has_a_value(site: Site, slip: _Slip) -> bool:
    """`n += 1` raises UnboundLocalError if nothing else in the function binds or declares `n`."""
    if isinstance(slip.counter, ast.Attribute):
        return True
    for node in own_nodes(site.scope_of(slip.statement)):
        match node:
            case ast.arg(arg=slip.counter.id):
                return True
            case ast.Global(names) | ast.Nonlocal(names) if slip.counter.id in names:
                return True
            case ast.Name(id=slip.counter.id, ctx=ast.Store()) if node.lineno < slip.statement.lineno:
                return True
    return False


def _step(site: Site, slip: _Slip) -> Edit:
    operator = cst.AddAssign() if slip.rises else cst.SubtractAssign()

    def from_sum(statement: cst.Expr) -> cst.AugAssign:
        total = cst.ensure_type(statement.value, cst.BinaryOperation)
        counter = total.left.with_changes(lpar=(), rpar=())
        assert isinstance(counter, cst.Name | cst.Attribute)
        return cst.AugAssign(counter, operator, total.right)

    def from_assignment(statement: cst.Assign) -> cst.AugAssign:
        amount = cst.ensure_type(statement.value, cst.UnaryOperation).expression
        return cst.AugAssign(statement.targets[0].target, operator, amount)

    if isinstance(slip.statement, ast.Expr):
        return site.rewrite(slip.statement, cst.Expr, from_sum)
    return site.rewrite(slip.statement, cst.Assign, from_assignment)
