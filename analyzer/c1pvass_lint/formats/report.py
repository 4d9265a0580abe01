"""`--report`: what was proved about each cycle of recursive functions."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import get_args

from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Note
from c1pvass_lint.formats.text import Paint, counted, line_in_words, printable
from c1pvass_lint.verdicts import CheckVerdict, CounterVerdict, Ending, FunctionVerdict

_STYLES = {
    "holds": "green",
    "fails": "bold red",
    "unknown": "yellow",
    "never": "bold red",
    "outside": "yellow",
}
_MEANINGS: dict[Ending, str] = {
    "counted": "by counting",
    "visited": "a visited set cuts off repeats",
    "data": "on finite data without cycles",
    "outside": "only if the world lets it",
    "never": "never, from some start",
    "unknown": "unknown",
}
_MOST_NOTES = 3


def report(verdicts: Iterable[FunctionVerdict], paint: Paint) -> str:
    cycles: dict[object, list[FunctionVerdict]] = {}
    for verdict in verdicts:
        cycles.setdefault(verdict.cycle or verdict, []).append(verdict)
    if not cycles:
        return "No recursive functions.\n"
    plain = [each for each in cycles.values() if all(map(_is_plain, each))]
    blocks = [list(_cycle(each, paint)) for each in cycles.values() if not all(map(_is_plain, each))]
    blocks += [[_one_line(each, paint) for each in plain]] if plain else []
    tally = Counter(each.ends for cycle in cycles.values() for each in cycle)
    shares = ", ".join(f"{tally[each]:,} {each}" for each in get_args(Ending) if tally[each])
    blocks.append([f"{counted(tally.total(), 'recursive function')}: {shares}"])
    return "\n".join("".join(f"{line}\n" for line in block) for block in blocks)


def _is_plain(function: FunctionVerdict) -> bool:
    return (
        function.ends == "data"
        and not function.skipped
        and all(each.kind != "limit" and each.verdict != "fails" for each in function.checks)
    )


def _one_line(cycle: list[FunctionVerdict], paint: Paint) -> str:
    others = f" with {', '.join(printable(each.name) for each in cycle[1:])}" if cycle[1:] else ""
    return f"{_title(cycle[0], paint)}{others}: ends {_MEANINGS['data']}"


def _title(function: FunctionVerdict, paint: Paint) -> str:
    where = f"{printable(function.span.path)}, {line_in_words(function.span)}"
    return f"{paint(printable(function.name), 'bold')} ({where})"


def _cycle(cycle: list[FunctionVerdict], paint: Paint) -> Iterator[str]:
    for function in cycle:
        yield _title(function, paint)
        yield from _facts(function, paint)
    first = cycle[0]
    if first.ends != "counted" and not any(each.counters or each.skipped for each in cycle):
        yield "  no counter steers this recursion"
    subject = f"the cycle of these {len(cycle)} ends" if cycle[1:] else "ends"
    yield f"  {subject}: {paint(_MEANINGS[first.ends], _STYLES.get(first.ends, 'green'))}"
    if not any(check.unless == first.unless for each in cycle for check in each.checks):
        yield from _provisos(first.unless, first.span, "it ends unless")


def _facts(function: FunctionVerdict, paint: Paint) -> Iterator[str]:
    if function.skipped:
        yield f"  {paint('not fully analysed:', 'yellow')} {printable(function.skipped)}"
    for counter in function.counters:
        yield f"  counter {printable(counter.name)}: starts at {printable(counter.starts)}; {_range(counter)}"
    if function.greatest_depth is not None:
        yield f"  greatest depth: {counted(function.greatest_depth, 'call')}"
    formula = re.sub(r"^max\((.*), 1\)$", r"\1", function.depth or "")
    deep = formula and f"at most {printable(formula)} calls deep"
    for check in function.checks:
        yield from _check(check, deep, paint)
    if (
        deep
        and function.greatest_depth is None
        and not any(each.kind == "limit" and each.verdict == "holds" for each in function.checks)
    ):
        yield f"  {deep}"


def _check(check: CheckVerdict, deep: str, paint: Paint) -> Iterator[str]:
    verdict = paint("holds unless" if check.unless else check.verdict, _STYLES[check.verdict])
    bound = f": {deep}" if deep and check.kind == "limit" and check.verdict == "holds" else ""
    text = printable(" ".join(check.text.split()))
    yield f"  {check.kind} `{text}` on {line_in_words(check.span)}: {verdict}{bound}"
    yield from _provisos(check.unless, check.span)


def _provisos(notes: tuple[Note, ...], seen_from: Span, heading: str = "") -> Iterator[str]:
    if notes and heading:
        yield f"  {heading}"
    for span, message in notes[:_MOST_NOTES]:
        where = "" if span.path == seen_from.path else f" of {printable(span.path)}"
        yield f"    {line_in_words(span)}{where}: {printable(message)}"
    if notes[_MOST_NOTES:]:
        yield "    and more"


def _range(counter: CounterVerdict) -> str:
    lowest, highest = counter.lowest, counter.highest
    if lowest is not None and highest is not None:
        return f"always {lowest}" if lowest == highest else f"stays between {lowest} and {highest}"
    facts = [
        *([f"at least {lowest}"] if lowest is not None else []),
        *([f"at most {highest}"] if highest is not None else []),
        *(["unbounded"] if counter.unbounded else []),
    ]
    return ", ".join(facts) or "no bound proved"
