"""All that other programs can lean on, as one line for each fact.

`python -m tests.analyzer.workflow.surface > tests/analyzer/workflow/released/VERSION.txt` records a release.
"""

import inspect
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import c1pvass
import c1pvass_lint
from tests.analyzer.workflow.programs import MISSED_BASE_CASE, UNCOUNTED_RETRY
from tests.analyzer.workflow.project import REPOSITORY, environment

GAP = str(REPOSITORY / "samples/models/gap.json")
QUESTIONS = {"reach": ["3", "--witness"], "cover": ["3"], "bound": ["--witness"], "values": [], "draw": []}


def surface() -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.py").write_text(MISSED_BASE_CASE + UNCOUNTED_RETRY)
        return {*_names(), *_linter(folder), *_engine(folder)}


def _names() -> Iterator[str]:
    for package in (c1pvass, c1pvass_lint):
        for name in package.__all__:
            value, name = getattr(package, name), f"{package.__name__}.{name}"
            yield name
            if inspect.isclass(value):
                yield from _members(name, value)
            if callable(value):
                yield from _parameters(name, value)


def _members(name: str, kind: type) -> Iterator[str]:
    yield from (
        f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1] if base.__module__ == "builtins"
    )
    for member, value in vars(kind).items():
        if not member.startswith("_"):
            yield f"{name}.{member}"
            if inspect.isfunction(value):
                yield from _parameters(f"{name}.{member}", value)


def _parameters(name: str, function: object) -> Iterator[str]:
    """The list of those without a default is a fact too, so that none can be added."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return  # An exception that takes what its base takes.
    yield f"{name} requires ({', '.join(each.name for each in parameters if each.default is each.empty)})"
    for index, each in enumerate(parameters):
        yield f"{name} takes {each.name}" + ("" if each.kind is each.KEYWORD_ONLY else f" at {index}")


def _linter(folder: str) -> Iterator[str]:
    usage = _output(folder, "c1pvass-lint", "--help")
    yield from (f"c1pvass-lint {flag}" for flag in _flags(usage))
    for code, star, name in re.findall(r"^  (CPV\d+)([ *]) (\S+)$", usage, re.MULTILINE):
        yield f"rule {code} {name}, {'off' if star == '*' else 'on'} by default"
    for name, flags in {"json": ["--report"], "gitlab": [], "sarif": []}.items():
        yield from _fields(name, json.loads(_output(folder, "c1pvass-lint", "--format", name, *flags)))
    for name in ("flake8", "github"):
        first = _output(folder, "c1pvass-lint", "--format", name).partition(" orderings")[0]
        yield f"{name}: {first}"
    messages = _output(folder, "pylint", "--load-plugins", "c1pvass_lint.pylint", "--list-msgs")
    yield from (f"pylint {id} {symbol}" for symbol, id in re.findall(r":(\S+) \(([A-Z]71\d\d)\)", messages))


def _engine(folder: str) -> Iterator[str]:
    for question, rest in QUESTIONS.items():
        command = f"c1pvass {question}"
        yield from (f"{command} {flag}" for flag in _flags(_output(folder, *command.split(), "--help")))
        yield from _fields(
            f"{command} json", json.loads(_output(folder, *command.split(), GAP, *rest, "--json"))
        )


def _flags(usage: str) -> list[str]:
    return re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", usage, re.MULTILINE)


def _fields(path: str, value: object) -> Iterator[str]:
    if isinstance(value, dict) and not path.endswith(".inputs"):  # Those keys are the user's.
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _fields(f"{path}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _fields(f"{path}[]", item)


def _output(folder: str, *command: str) -> str:
    return subprocess.run(command, cwd=folder, env=environment(), capture_output=True, text=True).stdout


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
