"""The fixes for the findings that the user wants to hear of. Importing this imports libcst."""

from collections.abc import Iterable, Iterator
from functools import partial

from c1pvass_frontend.source import Edit, Source
from c1pvass_lint.findings import Finding, Fix
from c1pvass_lint.fixes.proof import Draft, Repair, repairs
from c1pvass_lint.project.settings import Settings
from c1pvass_lint.runner.check import Heed, Outcome, options_for, sifted


def offered(findings: Iterable[Finding], source: Source, settings: Settings) -> Outcome:
    """Each fix is proved by itself, and has the file's own line breaks, for whoever is to make it."""
    draft, offers = Draft(source, options_for(settings)), []
    for finding in findings:
        if repair := draft.repair(finding):
            edits = (Edit(span, text.replace("\n", source.line_break)) for span, text in repair.fix.edits)
            offers.append((finding, Fix(repair.fix.message, tuple(edits))))
    return Outcome(fixes=tuple(offers))


def all_repairs(source: Source, settings: Settings, noqa: Heed) -> Iterator[Repair]:
    return repairs(Draft(source, options_for(settings)), partial(sifted, settings=settings, noqa=noqa))
