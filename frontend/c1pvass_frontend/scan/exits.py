"""Whether the functions of a cycle plainly have a way out, going by their statements alone."""

import ast
from collections.abc import Iterable, Sequence

from c1pvass_frontend.scan.callgraph import CallGraph
from c1pvass_frontend.scan.scopes import Scope
from c1pvass_frontend.scan.terms import called_name


def may_lack_base_case(graph: CallGraph, cycle: Sequence[Scope]) -> bool:
    stuck = set(cycle)
    pending = list(cycle)
    while pending:
        function = pending.pop()
        if function not in stuck:
            continue
        lines = [
            site.node.lineno for site in graph.sites(function) if site.callee in stuck and site.is_certain
        ]
        body = function.node.body
        if not lines or (isinstance(body, list) and _way_out(body, lines) is not False):
            stuck.remove(function)
            pending += (each for each in cycle if function in graph.callees(each))
    return bool(stuck)


def _way_out(block: Iterable[ast.stmt], calls: list[int]) -> bool | None:
    """True if a path jumps out of the block before any line in `calls`, `None` if one gets past it."""
    for statement in block:
        outcome: bool | None
        match statement:
            case ast.If():
                outcome = _through_if(statement, calls)
            case ast.For(iter=items, orelse=[]) if not _holds(items, calls) and not _may_be_filled(items):
                outcome = None
            case ast.While(test=test, orelse=[]) if _is_plain(test, calls):
                outcome = None
            case ast.While(test=ast.Constant(), body=body):
                outcome = False if _way_out(body, calls) is False else None
            case ast.Try(body=body, orelse=[], finalbody=last) if not any(
                _holds(each, calls) for each in last
            ):
                outcome = _way_out(body, calls)
            case ast.With(items=items, body=body) if not any(
                _holds(each.context_expr, calls) for each in items
            ):
                outcome = _way_out(body, calls)
            case ast.Return() | ast.Raise() | ast.Break() | ast.Continue() if not _holds(statement, calls):
                outcome = True
            case _:
                outcome = False if _holds(statement, calls) else None
        if outcome is not None:
            return outcome
    return None


def _through_if(statement: ast.If, calls: list[int]) -> bool | None:
    arms: list[bool | None] = []
    rest: list[ast.stmt] = [statement]
    # An `elif` chain can be longer than the stack is deep.
    while len(rest) == 1 and isinstance(rest[0], ast.If):
        if not _is_plain(rest[0].test, calls):
            arms.append(False if _holds(rest[0], calls) else None)
            break
        arms.append(_way_out(rest[0].body, calls))
        rest = rest[0].orelse
    else:
        arms.append(_way_out(rest, calls))
    return True if True in arms else None if None in arms else False


def _is_plain(test: ast.expr, calls: list[int]) -> bool:
    return not isinstance(test, ast.Constant) and not _holds(test, calls)


def _may_be_filled(items: ast.expr) -> bool:
    return isinstance(items, ast.Tuple | ast.List) or called_name(items) == "range"


def _holds(node: ast.stmt | ast.expr, lines: list[int]) -> bool:
    last = node.end_lineno or node.lineno
    return any(node.lineno <= line <= last for line in lines)
