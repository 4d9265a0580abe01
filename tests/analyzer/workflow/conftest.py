import os
from pathlib import Path

import pytest

from tests.analyzer.workflow.project import Project

_AMBIENT = ("NO_COLOR", "FORCE_COLOR", "GITHUB_WORKSPACE", "CI_PROJECT_DIR", "PYTHONSAFEPATH")


@pytest.fixture
def project(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]) -> Project:
    """An empty folder, which is the working folder."""
    root = tmp_path / "project"
    root.mkdir()
    monkeypatch.chdir(root)
    for variable in [*_AMBIENT, *(name for name in os.environ if name.startswith("GIT_"))]:
        monkeypatch.delenv(variable, raising=False)
    for variable in ("HOME", "XDG_CONFIG_HOME"):  # Where git keeps the user's own list of files to ignore.
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    return Project(root, capsys)
