"""The loops that count. All others are left alone.

A `while` loop counts if one of its tests is on an integer local or attribute. A `for` loop does if its
`range` variable is compared with something that the range's end is made of.
"""

import ast
from collections.abc import Iterable, Iterator

from c1pvass_frontend import graphs
from c1pvass_frontend.index.annotations import declares_integer
from c1pvass_frontend.index.scopes import Binding, Scope
from c1pvass_frontend.index.terms import called_name, is_integer_literal, terms
from c1pvass_frontend.syntax import descendants

_LEAVES = (ast.Break, ast.Return, ast.Raise)


def counted_loops(scope: Scope) -> list[ast.While | ast.For]:
    loops = (each for each in scope.loops if _counts(scope, each)) if not scope.is_class else ()
    return sorted(loops, key=lambda each: each.lineno)


def _counts(scope: Scope, loop: ast.While | ast.For) -> bool:
    if isinstance(loop, ast.While):
        return not _plainly_ends(loop) and any(
            _is_integer(scope, key, test) for test in _exit_tests(loop) for key in _tested(scope, test)
        )
    if called_name(loop.iter) != "range" or not isinstance(loop.target, ast.Name):
        return False
    assert isinstance(loop.iter, ast.Call)
    ends = {ast.dump(each) for end in loop.iter.args[:2][-1:] for each in (end, getattr(end, "left", end))}
    nodes, turn = descendants(loop), loop.target.id
    copies = (each.targets for each in nodes if type(each) is ast.Assign and turn in terms(each.value))
    names = {turn}.union(*(terms(*each) for each in copies))
    tests = (each for each in nodes if type(each) is ast.Compare and names & terms(*_sides(each)))
    return any(ast.dump(getattr(side, "left", side)) in ends for test in tests for side in _sides(test))


def _plainly_ends(loop: ast.While) -> bool:
    """Whether each round steps one side of `i < n` towards the other, and changes neither otherwise."""
    for test in (
        loop.test.values
        if isinstance(loop.test, ast.BoolOp) and type(loop.test.op) is ast.And
        else [loop.test]
    ):
        match test:
            case ast.Compare(
                left=ast.Name(id=name),
                ops=[ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE() as op],
                comparators=[end],
            ):
                way = ast.Add if isinstance(op, ast.Lt | ast.LtE) else ast.Sub
                steps = (each for each in loop.body if type(each) is ast.AugAssign and type(each.op) is way)
                if any(
                    getattr(each.target, "id", None) == name
                    and getattr(each.value, "value", None) in (1, 2, 3, 4)
                    for each in steps
                ):
                    nodes, names = descendants(loop), {name, *terms(end)}
                    stores = [
                        each
                        for each in nodes
                        if type(getattr(each, "ctx", None)) is ast.Store and terms(each) & names
                    ]
                    return len(stores) == 1 and ast.Continue not in map(type, nodes)
    return False


def _exit_tests(loop: ast.While) -> Iterator[ast.expr]:
    """The parts of its own condition, and of each `if` that holds a way out."""
    branches = (each for each in descendants(loop) if type(each) is ast.If)
    pending = [
        loop.test,
        *(each.test for each in branches if any(type(node) in _LEAVES for node in descendants(each))),
    ]
    for test in pending:
        if isinstance(test, ast.BoolOp):
            pending += test.values
        elif isinstance(test, ast.UnaryOp):
            pending.append(test.operand)
        elif not isinstance(test, ast.Compare) or not isinstance(
            test.ops[0], ast.Is | ast.IsNot | ast.In | ast.NotIn
        ):
            yield test


def _sides(test: ast.expr) -> list[ast.expr]:
    return [test.left, *test.comparators] if isinstance(test, ast.Compare) else [test]


def _tested(scope: Scope, test: ast.expr) -> Iterable[str]:
    """The keys in a test, and those that its locals are worked out from."""

    def sources(key: str) -> set[str]:
        values = (each.value for each in scope.bindings.get(key, ()) if each.kind == "value")
        return terms(*(each for each in values if isinstance(each, ast.expr)))

    return graphs.reachable(terms(*_sides(test)), sources)


def _is_integer(scope: Scope, key: str, test: ast.expr) -> bool:
    """Whether it is given a whole number, stepped by one, declared to be one, or is an argument compared
    with one.
    """
    owner = None if key.startswith(".") else scope.owner(key)
    bindings: list[Binding] = owner.bindings[key] if owner else scope.module.stores.get(key[1:], [])
    if any(each.kind in ("value", "step") and is_integer_literal(each.value) for each in bindings):
        return True
    if owner is None:
        return False
    if (annotation := owner.annotations.get(key)) and declares_integer(annotation):
        return True
    is_copy = any(
        each.kind == "parameter" or isinstance(each.value, ast.Name | ast.Attribute | ast.BinOp)
        for each in bindings
    )
    return is_integer_literal(owner.defaults.get(key)) or (
        is_copy and any(map(is_integer_literal, _sides(test)))
    )
