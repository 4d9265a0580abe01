"""The examples in docs/engine-usage.md do what the page shows."""

import doctest
import re
from pathlib import Path

import pytest

from c1pvass.cli import main
from tests.engine.support import SAMPLES

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "engine-usage.md"


@pytest.fixture(autouse=True)
def at_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[1]


def test_the_commands(capsys):
    examples = block("console").split("$ c1pvass ")[1:]
    assert examples
    for example in examples:
        arguments, _, shown = example.partition("\n")
        assert main(arguments.split()) == 0
        assert capsys.readouterr().out == shown


def test_the_model_file():
    assert block("json") == (SAMPLES / "gap.json").read_text()


def test_the_library():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed
