"""Which fixers have something to propose for which rule."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from c1pvass_frontend.source import Source
from c1pvass_frontend.syntax import TooComplex
from c1pvass_lint.findings import Finding, Fix
from c1pvass_lint.fixes import arguments, division, last_attempt, steps
from c1pvass_lint.fixes.site import Site, Unfixable

Fixer = Callable[[Site], Iterator[list[Fix]]]

FIXERS: dict[str, tuple[Fixer, ...]] = {
    "CPV104": (division.propose,),
    "CPV201": (steps.propose_in_function, arguments.propose_count),
    "CPV202": (arguments.propose_count,),
    "CPV204": (arguments.propose_visited,),
    "CPV501": (steps.propose_in_loop,),
    "CPV503": (last_attempt.propose,),
}


def proposals(source: Source, finding: Finding) -> Iterator[list[Fix]]:
    """Rounds of repairs, the most evident first. Those of one round are as evident as each other."""
    for fixer in FIXERS.get(finding.code, ()):
        with suppress(Unfixable, TooComplex):
            yield from fixer(Site(source, finding))
