"""`/` to `//`."""

import ast
from collections.abc import Iterator

import libcst as cst

from c1pvass_frontend.source import Edit
from c1pvass_lint.findings import Fix
from c1pvass_lint.fixes.site import Site, Unfixable, arguments_of, names_in, own_nodes, with_operator

_MESSAGE = "Divide with //"


def propose(site: Site) -> Iterator[list[Fix]]:
    division = site.at_finding((ast.BinOp, ast.AugAssign))
    if not isinstance(division, ast.BinOp | ast.AugAssign) or not isinstance(division.op, ast.Div):
        raise Unfixable
    yield [Fix(_MESSAGE, (_floored(site, division),))]
    # One finding stands for both halves of `power(x, n / 2) * power(x, (n + 1) / 2)`.
    if isinstance(division, ast.BinOp) and len(twins := _twins(site, division)) > 1:
        yield [Fix(_MESSAGE, tuple(_floored(site, each) for each in twins))]


def _twins(site: Site, division: ast.BinOp) -> list[ast.BinOp]:
    """The divisions of the same variables that are arguments of the same function."""
    calls = [node for node in own_nodes(site.scope_of(division)) if isinstance(node, ast.Call)]
    callees = {ast.dump(call.func) for call in calls if division in arguments_of(call)}
    arguments = (each for call in calls if ast.dump(call.func) in callees for each in arguments_of(call))
    divisions = (each for each in arguments if isinstance(each, ast.BinOp) and isinstance(each.op, ast.Div))
    return [each for each in divisions if names_in(each) == names_in(division)]


def _floored(site: Site, division: ast.BinOp | ast.AugAssign) -> Edit:
    if isinstance(division, ast.AugAssign):
        return site.rewrite(division, cst.AugAssign, lambda node: with_operator(node, cst.FloorDivideAssign))
    return site.rewrite(division, cst.BinaryOperation, lambda node: with_operator(node, cst.FloorDivide))
