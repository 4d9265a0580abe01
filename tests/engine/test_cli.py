import json
import os
import subprocess
import sys
from fractions import Fraction
from importlib.metadata import version
from types import SimpleNamespace

import pytest

from benchmarks.engine import families
from c1pvass import Model, Transition, cli, dumps, load, replay, to_dot
from tests.engine.support import HARD_TO_SPLIT, SAMPLES, line

GAP = SAMPLES / "gap.json"


@pytest.fixture
def run(capsys, tmp_path):
    """Run the command. A `Model` among the arguments is saved to a file first."""

    def run(*arguments):
        path = tmp_path / "model.json"
        for argument in arguments:
            if isinstance(argument, Model):
                path.write_text(dumps(argument))
        try:
            status = cli.main([str(path if isinstance(it, Model) else it) for it in arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.mark.parametrize(
    ("arguments", "status", "out"),
    [
        (("reach", GAP, "3"), 0, "yes: an accepted run ends on 3"),
        (("reach", GAP, "3/2"), 1, "no: no accepted run ends on 3/2"),
        (("cover", GAP, "1.5"), 0, "yes: an accepted run ends on 3/2 or more"),
        (("cover", GAP, "5", "--witness", "--method", "parikh"), 1, "no: no accepted run ends on 5 or more"),
        (("bound", GAP), 0, "bounded: supremum 5, not attained"),
        (("bound", line(2)), 0, "bounded: supremum 2, attained"),
        (("bound", SAMPLES / "figure1.json", "--witness"), 0, "bounded: no run is accepted"),
        (("bound", SAMPLES / "billion.json"), 0, "unbounded"),
        (("values", GAP), 0, "{0} ∪ (2, 5)"),
    ],
)
def test_answers(run, arguments, status, out):
    assert vars(run(*arguments)) == {"status": status, "out": out + "\n", "err": ""}


def test_a_witness_as_text(run):
    assert run("reach", GAP, "2.5", "--witness").out.splitlines()[1:] == [
        "run of 3 steps from 0 to 5/2",
        "  step  transition  move            stack      update  scale  counter",
        "  0     0           start -> check  push call  +4      1      4",
        "  1     1           check -> work              -2      4/5    12/5",
        "  2     2           work -> done    pop call   +1      1/10   5/2",
    ]


@pytest.mark.parametrize(("arguments", "value"), [(("reach", GAP, "7/3"), "7/3"), (("bound", GAP), "9/2")])
def test_a_witness_in_json_replays(run, arguments, value):
    witness = json.loads(run(*arguments, "--json", "--witness").out)["run"]
    steps = [
        SimpleNamespace(transition=it["transition"], scale=Fraction(it["scale"])) for it in witness["steps"]
    ]
    assert str(replay(load(GAP), steps)) == witness["value"] == value
    assert (witness["length"], witness["abridged"]) == (3, False)


def test_a_long_run_is_abridged_and_says_so(run):
    arguments = ("cover", families.doubling(100), 2**100, "--witness", "--max-steps", "3")
    length = 5 * 2**100 - 4
    lines = run(*arguments).out.splitlines()
    assert "abridged" in lines[1]
    assert lines[5] == f"  ... {length - 3} of {length} steps left out ..."
    witness = json.loads(run(*arguments, "--json").out)["run"]
    assert witness["abridged"]
    assert [step["step"] for step in witness["steps"]] == [0, 1, length - 1]


def test_json(run):
    assert json.loads(run("reach", GAP, "1", "--json", "--witness").out) == {
        "command": "reach",
        "k": "1",
        "holds": False,
        "run": None,
    }
    assert json.loads(run("values", SAMPLES / "billion.json", "--json").out) == {
        "command": "values",
        "text": "[0, ∞)",
        "intervals": [{"low": 0, "high": None, "includes_low": True, "includes_high": False}],
    }
    assert json.loads(run("draw", GAP, "--json").out)["dot"] == run("draw", GAP).out == to_dot(load(GAP))


def test_numbers_past_the_digit_limit(run):
    model, digits = line(10**5000), "1" + "0" * 5000
    assert f'"supremum": {digits},' in run("bound", model, "--json").out
    assert run("reach", model, digits, "--witness").out.endswith(f"{digits}\n")
    assert run("reach", model, f"{digits}.{'0' * 5000}1").status == 1


def test_names_cannot_steer_the_terminal(run):
    out = run("reach", Model("\x1b[2J", ("\n",), (Transition("\x1b[2J", "\n"),)), 0, "--witness").out
    assert "\\x1b[2J -> \\n" in out


def test_a_timeout_has_its_own_status(run):
    numbers = HARD_TO_SPLIT
    arguments = ("cover", families.partition(numbers), families.partition_target(numbers), "--timeout", "0.1")
    assert vars(run(*arguments)) == {"status": 3, "out": "unknown: no answer within 0.1 s\n", "err": ""}
    assert json.loads(run(*arguments, "--json").out) == {
        "command": "cover",
        "unknown": "no answer within 0.1 s",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "required: COMMAND"),
        *((("reach", GAP, k), "written like 3, 3/2 or 1.5") for k in ("-1", "1/0", "1e3", ".", "", "x")),
        (("bound", GAP, "--timeout", "nan"), "positive number of seconds"),
        (("bound", GAP, "--max-steps", "0"), "positive whole number"),
        (("bound", GAP, "--method", "polynomial"), "the model has guards"),
        (("bound", "missing.json"), "c1pvass: missing.json: No such file"),
        (("draw", __file__), "test_cli.py: not JSON"),
    ],
)
def test_errors(run, arguments, message):
    result = run(*arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_an_internal_error_is_not_a_no(run, monkeypatch):
    monkeypatch.setattr(cli, "reach", lambda *args, **options: 1 / 0)
    result = run("reach", GAP, "1")
    assert result.status == 2
    assert "internal error" in result.err


def test_standard_input_and_an_ascii_console():
    command = [sys.executable, "-m", "c1pvass", "values", "-"]
    out = subprocess.check_output(
        command, input=GAP.read_bytes(), env={**os.environ, "PYTHONIOENCODING": "ascii"}
    )
    assert out == b"{0} U (2, 5)\n"


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"initial": "Start"}, "initial: no transition has the state 'Start'; did you mean 'start'?"),
        ({"final": ["done", "dne"]}, "final[1]: no transition has the state 'dne'; did you mean 'done'?"),
        ({"guards": {"chek": 4}}, "guards: no transition has the state 'chek'; did you mean 'check'?"),
        ({"final": ["\x1b[2J"]}, r"final[0]: no transition has the state '\x1b[2J'"),
    ],
)
def test_a_state_that_no_transition_has_gets_a_warning_and_an_answer(run, tmp_path, change, warning):
    model = Model.from_dict(load(GAP).to_dict() | change)
    done = run("values", model, "--json")
    assert (done.status, json.loads(done.out)["command"]) == (0, "values")
    assert done.err == f"c1pvass: {tmp_path / 'model.json'}: warning: {warning}\n"


def test_a_model_without_transitions_gets_no_warning(run):
    assert vars(run("values", Model("s", ("s",), ()))) == {"status": 0, "out": "{0}\n", "err": ""}


def test_version(run):
    assert vars(run("--version")) == {"status": 0, "out": f"c1pvass {version('c1pvass-lint')}\n", "err": ""}
