"""`--report`: what was proved about each recursive function."""

from collections.abc import Iterable, Iterator

from c1pvass_lint.formats.text import Paint, counted, printable
from c1pvass_lint.verdicts import CounterVerdict, FunctionVerdict

_VERDICT_STYLES = {"holds": "green", "fails": "bold red", "unknown": "yellow"}


def report(verdicts: Iterable[FunctionVerdict], paint: Paint) -> str:
    blocks = ["".join(f"{line}\n" for line in _block(verdict, paint)) for verdict in verdicts]
    return "\n".join(blocks) or "No recursive functions.\n"


def _block(function: FunctionVerdict, paint: Paint) -> Iterator[str]:
    where = f"{printable(function.span.path)}, line {function.span.line}"
    yield f"{paint(printable(function.name), 'bold')} ({where})"
    if function.skipped:
        yield f"  {paint('not fully analysed:', 'yellow')} {printable(function.skipped)}"
    elif not function.counters:
        yield "  no counter steers this recursion"
    for counter in function.counters:
        yield f"  counter {printable(counter.name)}: starts at {printable(counter.starts)}; {_range(counter)}"
    if function.greatest_depth is not None:
        yield f"  greatest depth: {counted(function.greatest_depth, 'call')}"
    for check in function.checks:
        verdict = paint(check.verdict, _VERDICT_STYLES[check.verdict])
        text = printable(" ".join(check.text.split()))
        yield f"  {check.kind} `{text}` on line {check.span.line}: {verdict}"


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
