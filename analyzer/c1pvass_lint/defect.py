"""What a rule gives back, and the words that rules share."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from c1pvass_frontend.calls.hooks import Hook
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Call
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.search.contexts import Context
from c1pvass_lint.search.ranges import Range
from c1pvass_lint.search.values import Value, Values
from c1pvass_lint.verdict.cycle import Cycle
from c1pvass_lint.witnesses.starts import Start, route_along

_MOST_STEPS = 8


@dataclass(frozen=True)
class Defect:
    span: Span
    message: str
    procedure: Procedure | Scope
    evidence: Evidence
    about: frozenset[Variable] = frozenset()
    """The variables at fault; none for the whole cycle. Of defects that share one, the lowest code wins."""
    related: tuple[Note, ...] = ()
    cause: object = None
    """The fact that it words, for the exemptions to judge."""
    is_one_of_many: bool = False
    """It needs a fix of its own, though the same rule has blamed these variables elsewhere."""


def hook_defect(hook: Hook, what: str) -> Defect:
    steps = tuple(Note(*each) for each in hook.steps)
    evidence = Evidence("witness", "the hook is entered again for the same name", steps)
    return Defect(hook.span, f"{hook.function.qualified_name}() {what}", hook.function, evidence)


def name_of(procedure: Procedure) -> str:
    """`fetch()`, `Client.fetch()` for a method, or `the module`."""
    return "the module" if procedure.name == "<module>" else f"{procedure.title}()"


def line_of(span: Span, seen_from: Span) -> str:
    where = "" if span.path == seen_from.path else f" of {os.path.basename(span.path)}"
    return f"line {span.line}{where}"


def calls_along(ways: Iterable[Way]) -> tuple[Note, ...]:
    """A likely call comes with what it takes for granted."""
    notes = []
    for way in ways:
        proviso = f", if {way.assumption}" if way.assumption else ""
        notes.append(Note(way.span, f"{name_of(way.caller)} calls {name_of(way.callee)}{proviso}"))
    return tuple(dict.fromkeys(notes))[:_MOST_STEPS]


def show_value(value: Value) -> str:
    if not isinstance(value, Range):
        return repr(value)
    if value.low is not None and value.high is None:
        return f"{value.low} or more"
    if value.high is not None:
        return f"{value.high} or less" if value.low is None else f"{value.low} to {value.high}"
    return "any integer"


def show_call(procedure: Procedure, values: Values) -> str:
    """`orderings(0)`, `power(exponent=3)` or `Timer.tick() with self.left = 3`."""
    known = {each: show_value(value) for each, value in values.items() if isinstance(value, int | Range)}
    own = [each for each in procedure.parameters if each.kind == "name" and each.name not in ("self", "cls")]
    given = [each for each in own if each in known]
    if given == own[: len(given)] and len(given) == 1:
        arguments = known[given[0]] + (", ..." if len(own) > 1 else "")
    else:
        arguments = ", ".join(f"{each}={known[each]}" for each in given)
    rest = " and ".join(f"{each} = {value}" for each, value in known.items() if each not in own)
    return f"{procedure.title}({arguments})" + (f" with {rest}" if rest else "")


def show_start(start: Start, first: Context) -> str:
    """The call that a reader can try: that of the root, if it is its arguments that matter."""
    return show_call(start.root, start.inputs) if start.inputs else show_call(start.procedure, first.values)


def show_sequence(values: Iterable[Value]) -> str:
    """`7, 5, 3, 1, -1, ...`, with the middle of a long one left out."""
    shown = [repr(value) for value in values if not isinstance(value, Range)]
    if len(shown) > _MOST_STEPS:
        shown = [*shown[:3], "...", *shown[-3:]]
    return ", ".join([*shown, "..."])


def witness(
    cycle: Cycle, start: Start, chain: Sequence[Context], summary: str, last: Note | None = None
) -> Evidence:
    """The calls from a start's root down a chain of contexts."""
    program = cycle.program
    steps = [Note(start.root.span, f"{show_call(start.root, start.inputs)} starts")]
    for node in start.route:
        callee = program.procedures[program.at(Call, node).callee]
        values = start.values if callee.in_cycle else {}
        steps.append(Note(program.code[node].span, f"calls {show_call(callee, values)}"))
    for node, context in zip(route_along(chain), chain[1:], strict=True):
        steps.append(Note(program.code[node].span, f"calls {show_call(context.procedure, context.values)}"))
    steps = [step for step, _ in groupby(steps)]
    if len(steps) > _MOST_STEPS:
        skipped = len(steps) - _MOST_STEPS + 1
        steps[-skipped - 2 : -2] = [Note(steps[-3].span, f"... {skipped} more calls")]
    inputs = tuple((each.name, value) for each, value in start.inputs.items() if isinstance(value, int))
    return Evidence("witness", summary, (*steps, *filter(None, [last])), inputs, start.root.qualified_name)
