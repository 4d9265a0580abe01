"""Results as Markdown, ready for the docs."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print each row as soon as it is known."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def share(outcomes: Iterable[bool]) -> str:
    """How many are true, as in "3 of 4 (75%)"."""
    known = list(outcomes)
    return f"{sum(known)} of {len(known)} ({sum(known) / len(known):.0%})" if known else "none"
