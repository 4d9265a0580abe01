"""The most frames of a cycle that are on the stack at once, as a formula in what a procedure starts with.

If at most `B` frames lie between two ways that use a measure up, and it allows `k` of those, there are at
most `B * (k + 1)` frames. Where a fall is not tested at once, the frames after the last test come on top.
"""

import math
from collections.abc import Iterator

from c1pvass_frontend.measures.measure import Measure
from c1pvass_frontend.measures.terms import Number, Symbol, inputs_of, minus, symbols
from c1pvass_frontend.measures.ways import Way
from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.linear import Linear, combine
from c1pvass_frontend.program.program import Procedure
from c1pvass_frontend.relax.rounds import frames
from c1pvass_lint.verdict.proof import Proof

_BUILTINS = {"len", "max", "min"}
"""A parameter of such a name would change what the formula means."""


class _Inexpressible(Exception):
    """A measure is set back on some way, or is made of something that a caller cannot see."""


def depth_formula(proof: Proof, procedure: Procedure) -> str | None:
    between = proof.frames.bound
    if proof.ends != "counted" or between is None or _BUILTINS & set(map(str, procedure.parameters)):
        return None
    named = (
        each for stage in proof.stages for form in stage.measure.forms.values() for each in inputs_of(form)
    )
    is_split = any(way.span.path != procedure.span.path for way in proof.succession.ways)
    if is_split and any(each.owner is None and each.kind == "name" for each in named):
        return None  # A global means nothing in the other file.
    used_up: dict[Measure, list[Way]] = {}
    for stage in proof.stages:
        used_up.setdefault(stage.measure, []).extend(stage.used_up)
    try:
        parts = [_rounds(proof, procedure, measure, ways) for measure, ways in used_up.items()]
    except _Inexpressible:
        return None
    after = sum(untested for *_, untested in parts)
    if after and len(parts) > 1:
        return None
    if len(parts) == 1 and between == 1 and not after and isinstance(left := parts[0][1], Linear):
        return f"max({_written(combine(left, 1, 1), procedure)}, 1)"
    rounds = " + ".join([*(text for text, *_ in parts), "1"])
    total = str(between) if not parts else rounds if between == 1 else f"{between} * ({rounds})"
    return f"{total} + {after}" if after else total


def _rounds(
    proof: Proof, procedure: Procedure, measure: Measure, falling: list[Way]
) -> tuple[str, Number | None, int]:
    """How often it can fall, as text and as a sum if it is one; and the frames after the last test."""
    succession, known = proof.succession, proof.succession.invariants
    transitions = {way: measure.across(way, known) for way in succession.ways}
    untested = {way for way, each in transitions.items() if each.floor == -math.inf}
    if procedure not in measure.forms or any(each.fall < 0 for each in transitions.values()):
        raise _Inexpressible
    is_tested = untested.isdisjoint(falling)
    after = 0 if is_tested else frames(succession, untested).bound
    if after is None:
        raise _Inexpressible
    floor = int(
        min(transitions[way].floor for way in (falling if is_tested else transitions.keys() - untested))
    )
    step, left = (
        int(min(transitions[way].fall for way in falling)),
        minus(measure.forms[procedure], floor - 1),
    )
    if is_tested and all(measure.halves(way, floor, known) for way in falling):
        return f"({_written(left, procedure)}).bit_length()", None, 0
    if step > 1:
        return f"max(({_written(combine(left, step - 1, 1), procedure)}) // {step}, 0)", None, after
    return f"max({_written(left, procedure)}, 0)", left, after


def _written(value: object, procedure: Procedure) -> str:
    if isinstance(value, int):
        return str(value)
    if not isinstance(value, Linear):
        raise _Inexpressible
    return " ".join(_terms(value, procedure)).removeprefix("+ ")


def _terms(value: Linear, procedure: Procedure) -> Iterator[str]:
    """What is added comes first."""
    terms = [
        (value.coefficient(each), _named(each, procedure))
        for each in sorted(symbols(value), key=lambda each: each.number)
    ]
    is_negative = all(factor < 0 for factor, _ in terms)
    if is_negative:
        yield str(value.constant)
    for factor, name in sorted(terms, key=lambda term: term[0] < 0):
        yield f"{'-' if factor < 0 else '+'} {name if abs(factor) == 1 else f'{abs(factor)} * {name}'}"
    if value.constant and not is_negative:
        yield f"{'-' if value.constant < 0 else '+'} {abs(value.constant)}"


def _named(symbol: Symbol, procedure: Procedure) -> str:
    if isinstance(variable := symbol.name, Variable):
        root = variable.name.partition(".")[0]
        is_seen = (
            root in [each.name for each in procedure.parameters if each not in procedure.adopted]
            if variable.kind == "attribute"
            else variable.owner is None
        )
        if (variable in procedure.parameters or is_seen) and variable not in procedure.adopted:
            return variable.name
    elif symbol.kind in ("min", "max", "//"):
        left, right = (_written(each, procedure) for each in symbol.parts)
        return f"(({left}) // ({right}))" if symbol.kind == "//" else f"{symbol.kind}({left}, {right})"
    raise _Inexpressible
