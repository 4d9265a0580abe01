"""The output depends on a file, what it imports and the settings, and on nothing else."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.analyzer.workflow.project import environment

CASES = Path(__file__).parents[1] / "cases"
PROJECT_FILES = sorted(path.relative_to(CASES).as_posix() for path in CASES.glob("projects/**/*.py"))
SINGLE_FILES = sorted(path.relative_to(CASES).as_posix() for path in CASES.glob("*/*.py"))
FILES = [*SINGLE_FILES[::3], *PROJECT_FILES]


def lint(files, hash_seed=0, jobs=1):
    options = ["--select", "CPV", "--format", "json", "--report", "--exit-zero", "--jobs", str(jobs)]
    done = subprocess.run(
        [sys.executable, "-m", "c1pvass_lint", *options, *files],
        cwd=CASES,
        env=environment(PYTHONHASHSEED=str(hash_seed)),
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture(scope="module")
def baseline():
    output = lint(FILES)
    assert len({finding["code"] for finding in json.loads(output)["findings"]}) >= 10
    return output


@pytest.mark.parametrize(("hash_seed", "jobs"), [(1, 1), (2, 2)])
def test_hash_seed_and_job_count_change_nothing(baseline, hash_seed, jobs):
    assert lint(FILES, hash_seed, jobs).splitlines() == baseline.splitlines()


@pytest.mark.parametrize("batch", range(3))
def test_other_named_files_change_nothing(baseline, batch):
    """Files that import each other are neighbours in the list, so they fall into different batches."""
    files = PROJECT_FILES[batch::3][::-1]
    together, apart = json.loads(baseline), json.loads(lint(files))
    assert apart["findings"]
    for part in ("findings", "functions"):
        assert apart[part] == [each for each in together[part] if Path(each["path"]).as_posix() in files]
