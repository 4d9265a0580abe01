"""Count the counter-steered cycles of real code that the linter analyses rather than skips.

Run from the repository's root: python -m benchmarks.analysed CORPUS
"""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.counters import steered_cycles
from benchmarks.cycles import Cycle, Definition
from benchmarks.sources import corpus_parser, sources
from benchmarks.tables import print_table, share
from c1pvass_frontend.span import Span
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES

NOT_ANALYSED = "CPV903"


class Outcome(NamedTuple):
    name: str
    skipped: str | None
    """The message of a CPV903 in one of the cycle's functions."""
    recognised: bool
    """The linter takes it for recursion. Otherwise it is not one, or was overlooked without a CPV903."""


def outcomes(corpus: Path, only: str) -> Iterator[Outcome]:
    for file, source in sources(corpus, only):
        if cycles := [steered.cycle for steered in steered_cycles(ast.parse(source.text))]:
            analysis = analyse(source, Options(codes=DEFAULT_CODES | {NOT_ANALYSED}, verdicts=True))
            notices = [finding for finding in analysis.findings if finding.code == NOT_ANALYSED]
            for cycle in cycles:
                skipped = next((notice.message for notice in notices if _holds(cycle, notice.span)), None)
                recognised = any(_holds(cycle, verdict.span) for verdict in analysis.verdicts)
                yield Outcome(f"{file}:{cycle.functions[0].name}", skipped, recognised or bool(skipped))


def _holds(cycle: Cycle, span: Span) -> bool:
    """Whether a place lies in one of the cycle's functions, and not in a definition nested in it."""

    def covers(node: ast.AST) -> bool:
        return isinstance(node, Definition) and node.lineno <= span.line <= (node.end_lineno or node.lineno)

    return any(covers(function.node) and not any(map(covers, function.nodes)) for function in cycle.functions)


def main() -> None:
    parser = corpus_parser(__doc__)
    parser.add_argument("--only", default="", metavar="TEXT", help="only files whose name contains this")
    arguments = parser.parse_args()
    results = list(outcomes(arguments.corpus, arguments.only))
    for each in results:
        if each.skipped or not each.recognised:
            print(f"{each.name}: {each.skipped or 'not taken for recursion'}")
    print()
    print_table(
        ["Cycles with a tested counter", "Share"],
        [
            [f"No {NOT_ANALYSED}", share(not each.skipped for each in results)],
            [
                f"Taken for recursion, and no {NOT_ANALYSED}",
                share(each.recognised and not each.skipped for each in results),
            ],
        ],
    )


if __name__ == "__main__":
    main()
