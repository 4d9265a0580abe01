"""The test for a loop's last attempt: in `for i in range(n)`, `i == n` to `i == n - 1`.

The test moves and the range stays, so the loop makes as many attempts as it did.
"""

import ast
from collections.abc import Iterator

import libcst as cst

from c1pvass_lint.findings import Fix
from c1pvass_lint.fixes.site import Site, Unfixable, names_in, with_operator

_MESSAGE = "Test for the last attempt"

# Where the left side climbs towards the right, these operators part the attempts one sooner.
_SOONER_IF_LEFT_RISES = {cst.GreaterThan: cst.GreaterThanEqual, cst.LessThanEqual: cst.LessThan}
_SOONER_IF_LEFT_FALLS = {cst.LessThan: cst.LessThanEqual, cst.GreaterThanEqual: cst.GreaterThan}


def propose(site: Site) -> Iterator[list[Fix]]:
    """Move the test by one attempt and then by two, so that the first to be live picks out only the last."""
    test = site.at_finding(ast.Compare)
    if len(test.ops) > 1:
        raise Unfixable
    index, step = _index(site, test)
    is_left = index in names_in(test.left)
    if is_left and index in names_in(test.comparators[0]):
        raise Unfixable
    sooner = _SOONER_IF_LEFT_RISES if is_left == (step > 0) else _SOONER_IF_LEFT_FALLS

    def turn(node: cst.Comparison) -> cst.Comparison:
        (target,) = node.comparisons
        operator = next((new for old, new in sooner.items() if isinstance(target.operator, old)), None)
        return node.with_changes(comparisons=[with_operator(target, operator)]) if operator else node

    def shift(node: cst.Comparison) -> cst.Comparison:
        (target,) = node.comparisons
        if is_left:
            shifted = target.with_changes(comparator=_plus(target.comparator, -step))
            return node.with_changes(comparisons=[shifted])
        return node.with_changes(left=_plus(node.left, -step))

    yield [Fix(_MESSAGE, (site.rewrite(test, cst.Comparison, turn),))]
    yield [Fix(_MESSAGE, (site.rewrite(test, cst.Comparison, lambda node: shift(turn(node))),))]


def _index(site: Site, test: ast.Compare) -> tuple[str, int]:
    """The variable of the loop that the test reads, and its step."""
    for loop in site.ancestors(test):
        match loop:
            case ast.For(ast.Name(name), ast.Call(ast.Name("range"), bounds)) if name in names_in(test):
                step = ast.unparse(bounds[2]) if len(bounds) > 2 else "1"
                if step in ("1", "-1"):
                    return name, int(step)
                break
    raise Unfixable


def _plus(bound: cst.BaseExpression, amount: int) -> cst.BaseExpression:
    """`3` becomes `2`, `n + 1` becomes `n`, and `n` becomes `n - 1`."""
    match bound:
        case cst.Integer() if bound.evaluated_value + amount >= 0:
            return bound.with_changes(value=str(bound.evaluated_value + amount))
        case cst.BinaryOperation(operator=cst.Add() | cst.Subtract(), right=cst.Integer() as constant):
            sign = 1 if isinstance(bound.operator, cst.Add) else -1
            if (size := constant.evaluated_value + sign * amount) > 0:
                return bound.with_changes(right=constant.with_changes(value=str(size)))
            if size == 0 and not bound.lpar:
                return bound.left
        case cst.BinaryOperation(
            operator=cst.BitOr() | cst.BitXor() | cst.BitAnd() | cst.LeftShift() | cst.RightShift()
        ) if not bound.lpar:
            bound = bound.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
    return cst.BinaryOperation(bound, cst.Add() if amount > 0 else cst.Subtract(), cst.Integer("1"))
