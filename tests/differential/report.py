"""What a user is told about a program. This needs only the linter's public functions."""

import tempfile
from pathlib import Path

from c1pvass_frontend.source import Source
from c1pvass_lint.analysis import Analysis, analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES
from tests.differential.files import split
from tests.differential.runner import RECURSION_LIMIT

_OPTIONS = Options(DEFAULT_CODES | {"CPV902", "CPV903"}, RECURSION_LIMIT)


def report_on(source, verdicts=True):
    """The analyses of the program's files, joined."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pyproject.toml").touch()  # Nothing above this folder is part of the project.
        files = {Path(folder, f"{name}.py"): text for name, text in split(source).items()}
        for path, text in files.items():
            path.write_text(text, encoding="utf-8", newline="")
        options = _OPTIONS._replace(verdicts=verdicts)
        analyses = [analyse(Source(str(path), text), options) for path, text in files.items()]
    return Analysis(*(sum(parts, ()) for parts in zip(*analyses, strict=True)))
