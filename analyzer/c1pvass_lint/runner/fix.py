"""`--fix` and `--diff`, for one file."""

from c1pvass_frontend.index.files import Files
from c1pvass_frontend.source import UnreadableSource, read_bytes
from c1pvass_lint.project.discovery import Target
from c1pvass_lint.project.saving import NotSaved, replace_content
from c1pvass_lint.runner.check import Heed, Outcome, Rewrite, check, guarded, source_of


def fix(target: Target, *, files: Files, noqa: Heed, save: bool) -> Outcome:
    """The outcome is that of the text with its fixes, unless it should be saved and cannot be."""
    outcome = check(target, files=files, noqa=noqa)
    if all(finding.evidence is None for finding in outcome.findings):  # A notice has no fix.
        return outcome
    fixed = guarded(target, lambda: _fix(target, noqa, save))
    return fixed if fixed.rewrites else outcome._replace(errors=(*outcome.errors, *fixed.errors))


def _fix(target: Target, noqa: Heed, save: bool) -> Outcome:
    try:
        rewrite = _rewrite(target, noqa)
        if not rewrite.fixes:
            return Outcome()
        if save:
            replace_content(target.path, rewrite.old, rewrite.new)
    except (NotSaved, UnreadableSource) as error:
        return Outcome(errors=(str(error),))
    return check(target._replace(content=rewrite.new), noqa=noqa)._replace(rewrites=(rewrite,))


def _rewrite(target: Target, noqa: Heed) -> Rewrite:
    from c1pvass_lint.runner.repairs import all_repairs

    old = new = target.content if isinstance(target.content, bytes) else read_bytes(target.path)
    source, made = source_of(target._replace(content=old)), 0
    for repair in all_repairs(source, target.settings, noqa):
        new, made = source.content_with(new, repair.fix.edits), made + 1
        source = source_of(target._replace(content=new))
        # As in an encoding with shift states, where a character has no bytes of its own.
        if source.text != repair.result.source.text:
            raise NotSaved(f"{target.path}: a fix does not read back as it was written, so none was made")
    return Rewrite(target.path, old, new, made)
