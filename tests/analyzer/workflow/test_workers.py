"""Worker processes, and failures inside the linter."""

import json
import os
import signal
import subprocess
from types import SimpleNamespace

import pytest

from c1pvass_lint.runner import check, workers
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, NO_BASE_CASE, UNCOUNTED_RETRY
from tests.analyzer.workflow.project import Project, before_analysis, environment

FILES = {"a.py": NO_BASE_CASE, "b.py": MISSED_BASE_CASE, "c.py": UNCOUNTED_RETRY, "d.py": "def f(:\n"}


def test_output_is_the_same_for_any_job_count(project: Project) -> None:
    project.write({f"{copy}/{name}": text for copy in "xyz" for name, text in FILES.items()})
    runs = [project.lint("--format", "json", "--report", "--jobs", jobs) for jobs in ("1", "2", "5", "auto")]
    assert len(json.loads(runs[0].out)["findings"]) == 12
    assert len(set(runs)) == 1


@pytest.mark.parametrize(
    ("failure", "complaint"),
    [
        ("os.kill(os.getpid(), signal.SIGKILL)", "the worker that was checking this file died: Killed"),
        ("os._exit(3)", "the worker that was checking this file died: exit status 3"),
        ("raise MemoryError", "internal error: MemoryError (in script.py, line 4)"),
        ("raise BaseException('panic')", "internal error: BaseException: panic"),
    ],
)
def test_a_failure_costs_one_file(project: Project, failure: str, complaint: str) -> None:
    project.write(FILES)
    command = project.script(before_analysis(f"if source.path == 'b.py': {failure}"))
    run = project.run(*command, "--jobs", "1", "--exit-zero")
    assert (run.status, run.paths, run.err.count("\n")) == (2, ["a.py", "c.py", "d.py"], 1)
    assert run.err.startswith(f"c1pvass-lint: error: b.py: {complaint}")
    assert project.run(*command, "--jobs", "2", "--exit-zero") == run


def test_a_crash_spares_the_rest_of_its_batch(project: Project) -> None:
    names = [f"{number:02}.py" for number in range(40)]
    project.write(dict.fromkeys(names, NO_BASE_CASE))
    command = project.script(before_analysis("if source.path == '22.py': os._exit(3)"))
    run = project.run(*command, "--jobs", "1")
    assert (run.status, run.paths) == (2, [name for name in names if name != "22.py"])
    assert (
        run.err == "c1pvass-lint: error: 22.py: the worker that was checking this file died: exit status 3\n"
    )


def test_an_error_in_one_function_keeps_the_file(project: Project, monkeypatch: pytest.MonkeyPatch) -> None:
    analyse = check.analyse

    def failing_once(*given: object) -> object:
        findings = analyse(*given).findings
        return SimpleNamespace(findings=findings, verdicts=(), errors=("internal error in other()",))

    monkeypatch.setattr(check, "analyse", failing_once)
    project.write({"a.py": NO_BASE_CASE})
    run = project.lint()
    assert (run.status, run.codes) == (2, ["CPV101"])
    assert run.err == "c1pvass-lint: error: a.py: internal error in other()\n"


def test_files_are_checked_where_no_process_can_be_started(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    def refuse(process: object) -> None:
        raise BlockingIOError("Resource temporarily unavailable")

    project.write(FILES)
    expected = project.lint()
    monkeypatch.setattr(workers._CONTEXT.Process, "start", refuse)
    assert project.lint() == expected


@pytest.mark.parametrize("paths", [["a.py"], ["a.py", "b.py"]])
def test_ctrl_c_ends_quietly(project: Project, paths: list[str]) -> None:
    project.write(FILES)
    # A background job, such as this test run may be, starts with the signal ignored.
    listen = "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command = project.script(listen + before_analysis("print('started', flush=True); time.sleep(100)"))
    with subprocess.Popen(
        [*command, *paths], stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment(), process_group=0
    ) as process:
        assert process.stdout.readline() == b"started\n"
        os.killpg(process.pid, signal.SIGINT)
        # The pipes close only when the workers have ended too.
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == 130


def test_windows_gets_no_more_workers_than_it_can_wait_for(
    project: Project, monkeypatch: pytest.MonkeyPatch
) -> None:
    awaited = []
    wait = workers.wait
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(workers, "wait", lambda handles: awaited.append(len(handles)) or wait(handles))
    project.write({f"{number}.py": "x = 1\n" for number in range(70)})
    assert project.lint("--jobs", "70").status == 0
    assert max(awaited) == 61
