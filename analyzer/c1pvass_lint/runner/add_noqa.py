"""`--add-noqa`: silences a file's findings where they stand, so that only new ones are reported."""

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import UnreadableSource, read_bytes, source_from
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.saving import NotSaved, replace_content
from c1pvass_lint.runner.check import Outcome, as_reported, check, examine, guarded
from c1pvass_lint.runner.noqa import Comments, can_be_silenced


def add_noqa(target: Target, *, files: Files) -> Outcome:
    """The outcome is that of the file as it is left."""
    return guarded(target, lambda: _add_noqa(target, files))


def _add_noqa(target: Target, files: Files) -> Outcome:
    try:
        content = read_bytes(target.path)
        source = source_from(target.path, content)
    except UnreadableSource:
        return check(target, files=files)
    outcome = examine(source, target.settings, files=files)
    findings = list(filter(can_be_silenced, outcome.findings))
    if not findings:
        return as_reported(outcome, source)
    silenced = source.content_with(content, Comments(source).to_silence(findings))
    try:
        replace_content(target.path, content, silenced)
    except NotSaved as error:
        return as_reported(outcome._replace(errors=(*outcome.errors, str(error))), source)
    return check(target, files=files)._replace(silenced=len(findings))
