"""What a call should pass for a parameter that it leaves out.

    walk(item, depth + 1)
    walk(item)              ->    walk(item, depth + 1)

`walk(item, depth)` would end the finding too, since it looks deliberate, and leave the limit as useless as it
was. Analysing the result cannot tell the two apart, so the choice is made here, from the other calls.
"""

import ast
from collections.abc import Iterable
from dataclasses import dataclass

from c1pvass_lint.fixes.calls import RECEIVERS, Call, parameters
from c1pvass_lint.fixes.site import Function, arguments_of, names_in, own_nodes


@dataclass(frozen=True)
class Gap:
    """A parameter that a call does not pass on, though the caller has one of the same name."""

    call: Call
    name: str
    others: list[Call]
    """The file's other calls."""
    tested: set[str]
    """The names in the test that should end the recursion."""
    earlier: list[ast.stmt]
    """The statements that run on every way to the call."""


def for_count(gap: Gap) -> list[str]:
    """The values that are as evident as each other for a counter or a limit."""
    if _is_in_the_wrong_slot(gap) or _is_stepped_only_elsewhere(gap):
        return []
    values = _as_other_calls_do(gap)
    if values is None:
        return [gap.name] if _is_a_limit(gap) else _guesses(gap)
    return [] if gap.name in values and _would_stand_still(gap) else values


def for_visited(gap: Gap) -> list[str]:
    """After `visited = seen or set()`, the set that is tested and filled is `visited`."""
    if siblings := _repeatable(_given(gap.call.siblings(gap.others), gap.name), gap):
        return siblings
    return [gap.name] if gap.name in gap.tested else sorted(_made_from(gap) & gap.tested) or [gap.name]


def _as_other_calls_do(gap: Gap) -> list[str] | None:
    """None if no call shows the way. The nearer a call is, the more it says."""
    call, name = gap.call, gap.name
    if siblings := _given(call.siblings(gap.others), name):
        return _repeatable(siblings, gap)
    if _is_stepped_on_the_way(gap):
        return [name]
    to_the_callee = _given((each for each in gap.others if each.callee is call.callee), name)
    from_the_caller = _given((each for each in gap.others if each.caller is call.caller), name)
    steps = [value for value in from_the_caller if _is_step(value, name)]
    return _repeatable(to_the_callee, gap) or _repeatable(steps, gap) or None


def _guesses(gap: Gap) -> list[str]:
    """A step of 1, either way. Not for a pause, which may as well be meant to double.

    Nor if a retry and a call for other work both leave the count out, since only one of them should spend it.
    """
    calls = (node for node in own_nodes(gap.call.caller) if isinstance(node, ast.Call))
    pauses = (each for call in calls if ast.unparse(call.func).endswith("sleep") for each in call.args)
    is_mixed = any(each.is_retry != gap.call.is_retry for each in gap.call.siblings(gap.others))
    if is_mixed or any(_is_bare(each, gap.name) for each in pauses):
        return []
    return [f"{gap.name} + 1", f"{gap.name} - 1"]


def _would_stand_still(gap: Gap) -> bool:
    """Whether a function would hand straight back to itself, unchanged, what another call steps."""
    is_counter = any(_is_step(value, gap.name) for value in _given(gap.others, gap.name))
    return is_counter and gap.call.caller is gap.call.callee and not _steps(gap.call.caller, gap.name)


def _given(calls: Iterable[Call], name: str) -> list[ast.expr]:
    """Constants aside, which start a count rather than pass it on."""
    values = (call.given[name] for call in calls if name in call.given)
    return [value for value in values if not isinstance(value, ast.Constant)]


def _repeatable(values: list[ast.expr], gap: Gap) -> list[str]:
    """The values as text, provided that all are made from the parameter and mean the same at the gap."""
    sources = {gap.name, *_made_from(gap)}
    known = {*sources, *parameters(gap.call.caller)}
    if all(names_in(value) & sources and names_in(value) <= known for value in values):
        return sorted(set(map(ast.unparse, values)))
    return []


def _made_from(gap: Gap) -> set[str]:
    """Locals such as `below = depth + 1`, which have that value on every way to the call."""
    caller = gap.call.caller
    stores = [node.id for node in own_nodes(caller) if isinstance(node, ast.Name) and _is_store(node)]
    assignments = (
        node for node in gap.earlier if isinstance(node, ast.Assign) and gap.name in names_in(node.value)
    )
    targets = (target for node in assignments for target in node.targets if isinstance(target, ast.Name))
    return {target.id for target in targets if stores.count(target.id) == 1}


def _is_in_the_wrong_slot(gap: Gap) -> bool:
    """In `get(url, tries + 1)` the count goes to `timeout`. Passing it again would leave that wrong."""
    return any(_is_bare(each, gap.name) or _is_step(each, gap.name) for each in arguments_of(gap.call.node))


def _is_stepped_only_elsewhere(gap: Gap) -> bool:
    """Another branch does `tries += 1`, and passes `tries`. To copy only the second half would not count."""
    steps = _steps(gap.call.caller, gap.name)
    return bool(steps) and set(steps).isdisjoint(gap.earlier)


def _is_stepped_on_the_way(gap: Gap) -> bool:
    """Whether each way round through the call moves the counter already, just before it or just after."""
    caller, callee, name = gap.call.caller, gap.call.callee, gap.name
    if _steps(caller, name) or _steps(callee, name):
        return True
    if caller is callee:
        return False
    received = _given((each for each in gap.others if each.callee is caller), name)
    calls = (node for node in own_nodes(callee) if isinstance(node, ast.Call))
    handed_on = [
        each for call in calls for each in arguments_of(call) if _is_bare(each, name) or _is_step(each, name)
    ]
    return any(values and all(_is_step(each, name) for each in values) for values in (received, handed_on))


def _is_a_limit(gap: Gap) -> bool:
    """In `depth > deepest`, the counter is the parameter that starts at 0 or 1, and the other the limit."""
    arguments = gap.call.callee.args
    positional = [*arguments.posonlyargs, *arguments.args][::-1]
    defaults = [
        *zip(positional, arguments.defaults[::-1], strict=False),
        *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
    ]
    counters = {each.arg for each, default in defaults if default and ast.unparse(default) in ("0", "1")}
    stepped = {name for name, value in gap.call.given.items() if name in counters and _is_step(value, name)}
    rivals = (gap.tested.intersection(parameters(gap.call.callee)) | stepped) - RECEIVERS - {gap.name}
    return bool(rivals) and gap.name not in counters


def _steps(function: Function, name: str) -> list[ast.stmt]:
    """The statements that move the counter."""
    steps: list[ast.stmt] = []
    for node in own_nodes(function):
        match node:
            case ast.AugAssign(target) if _is_bare(target, name):
                steps.append(node)
            case ast.Assign([target], value) if _is_bare(target, name) and _is_step(value, name):
                steps.append(node)
    return steps


def _is_step(value: ast.expr, name: str) -> bool:
    is_sum = isinstance(value, ast.BinOp) and isinstance(value.op, ast.Add | ast.Sub)
    return is_sum and any(_is_bare(each, name) for each in ast.iter_child_nodes(value))


def _is_bare(value: ast.AST, name: str) -> bool:
    return isinstance(value, ast.Name) and value.id == name


def _is_store(node: ast.Name) -> bool:
    return isinstance(node.ctx, ast.Store)
