"""The command's answers, each as lines for people and as data for programs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from fractions import Fraction

from ._bound import Bound
from ._model import Model
from ._numbers import format_integer, format_rational, format_signed
from ._run import Run, Step
from ._text import printable
from ._values import Values


@dataclass(frozen=True)
class Report:
    lines: list[str]
    data: dict[str, object]

    def __add__(self, other: Report) -> Report:
        return Report(self.lines + other.lines, self.data | other.data)


NO_WITNESS = Report([], {"run": None})


def of_answer(question: str, k: Fraction, holds: bool) -> Report:
    target = format_rational(k)
    outcome = target if question == "reach" else f"{target} or more"
    line = f"yes: an accepted run ends on {outcome}" if holds else f"no: no accepted run ends on {outcome}"
    return Report([line], {"k": target, "holds": holds})


def of_bound(bound: Bound) -> Report:
    if not bound.bounded:
        line = "unbounded"
    elif bound.supremum is None:
        line = "bounded: no run is accepted"
    else:
        line = (
            f"bounded: supremum {format_integer(bound.supremum)}, {'' if bound.attained else 'not '}attained"
        )
    return Report([line], asdict(bound))


def of_values(values: Values) -> Report:
    return Report([str(values)], {"text": str(values), "intervals": [asdict(it) for it in values.intervals]})


def of_unknown(reason: str) -> Report:
    return Report([f"unknown: {reason}"], {"unknown": reason})


def of_run(model: Model, run: Run, max_steps: int) -> Report:
    """A run with more than `max_steps` steps is shown by its start and its end."""
    omitted = max(run.length - max_steps, 0)
    gap = (max_steps + 1) // 2 if omitted else run.length
    steps = [*zip(range(gap), run, strict=False), *enumerate(run.steps(gap + omitted), gap + omitted)]
    length, value = format_integer(run.length), format_rational(run.value)

    title = f"run of {length} step{'' if run.length == 1 else 's'} from 0 to {value}"
    header = ["step", "transition", "move", "stack", "update", "scale", "counter"]
    table = list(_align([header, *(_row(model, *step) for step in steps)])) if steps else []
    if omitted:
        title += " (abridged; --max-steps shows more)"
        table.insert(1 + gap, f"  ... {format_integer(omitted)} of {length} steps left out ...")
    data = {
        "length": run.length,
        "value": value,
        "abridged": omitted > 0,
        "steps": [_fields(model, *step) for step in steps],
    }
    return Report([title, *table], {"run": data})


def _row(model: Model, index: int, step: Step) -> list[str]:
    move = model.transitions[step.transition]
    stack = f"push {move.push}" if move.push is not None else "" if move.pop is None else f"pop {move.pop}"
    return [
        format_integer(index),
        str(step.transition),
        printable(f"{move.source} -> {move.target}"),
        printable(stack),
        format_signed(move.update),
        format_rational(step.scale),
        format_rational(step.counter),
    ]


def _fields(model: Model, index: int, step: Step) -> dict[str, object]:
    move = model.transitions[step.transition]
    return {
        "step": index,
        "transition": step.transition,
        "from": move.source,
        "to": move.target,
        "scale": format_rational(step.scale),
        "counter": format_rational(step.counter),
    }


def _align(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
