"""The scan lowers only the cycles that may have a fault. Lowering the others as well finds nothing more."""

from pathlib import Path

import pytest

from c1pvass_frontend.lower import bodies
from c1pvass_frontend.source import Source, read_source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES
from tests.differential.generator import generate
from tests.differential.runner import RECURSION_LIMIT

CASES = Path(__file__).parents[1] / "cases"
FOLDERS = sorted(path for path in CASES.iterdir() if path.is_dir() and path.name != "__pycache__")
SEEDS = range(150)


def assert_nothing_is_dropped(sources, options):
    """Asking for verdicts has every cycle lowered, from LibCST's tree and with no draft."""
    usual = {name: analyse(source, options) for name, source in sources.items()}
    full = {name: analyse(source, options._replace(verdicts=True)) for name, source in sources.items()}
    assert any(analysis.verdicts for analysis in full.values())
    assert [error for analysis in (*usual.values(), *full.values()) for error in analysis.errors] == []
    assert {name: usual[name].findings for name in sources} == {name: full[name].findings for name in sources}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda path: path.name)
def test_cases(folder):
    sources = {path: read_source(path) for path in sorted(folder.rglob("*.py"))}
    assert_nothing_is_dropped(sources, Options(DEFAULT_CODES))


def test_generated_programs():
    sources = {seed: Source("generated/program.py", generate(seed)) for seed in SEEDS}
    assert_nothing_is_dropped(sources, Options(DEFAULT_CODES, RECURSION_LIMIT))


def test_only_a_finding_needs_libcst(monkeypatch):
    parsed = []

    def parse(source, node, parse=bodies.parse_function):
        parsed.append(node.name)
        return parse(source, node)

    monkeypatch.setattr(bodies, "parse_function", parse)
    template = "def {0}(n):\n    if n == 0:\n        return ''\n    return f'é{{ {0}(n - {1}) }}'\n"
    source = Source("example.py", template.format("sound", 1) + template.format("faulty", 2))
    [finding] = analyse(source, Options(DEFAULT_CODES)).findings
    assert (parsed, source.excerpt(finding.span)) == (["faulty"], "faulty(n - 2)")
