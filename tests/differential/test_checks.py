"""Each check objects when a true claim about one program is made about another that is almost the same."""

import pytest

from tests.differential.checks import disagreements, spelling
from tests.differential.faults import BREAKS_ASSERTION, MAY_RUN_AWAY, NONE_SEEN, RUNS_AWAY, fault_of
from tests.differential.trial import Trial

COUNT_UP = """\
def walk(depth=0):
    assert depth < 5
    if depth >= 3:
        return 0
    if depth > 6:
        return 1
    return walk(depth + 1)
"""
RETRY = """\
from outside import flip
def walk(depth=0):
    if depth >= 3:
        return 0
    if flip(1):
        return walk(depth + 0)
    return 1
"""
COUNT_DOWN = """\
def walk(n):
    if n == 1:
        return 0
    return walk(n - 1)
"""
NO_BASE = """\
def walk(n):
    walk(n - 1)
"""
TRIPLES = """\
def walk(n):
    assert n >= 0
    if n == 0:
        return 0
    return walk(n - 3)
"""
UNCOUNTED = """\
from outside import work
def walk(depth=0):
    try:
        return work(1)
    except OSError:
        return walk(depth + 1)
"""
SLICES = """\
def walk(things):
    if things:
        walk(things[1:])
"""
VISITS = """\
from outside import items
seen = set()
def walk(key):
    if key not in seen:
        seen.add(key)
        for item in items(1):
            walk(item)
"""
IDLE_LOOP = """\
from outside import flip
def fetch():
    tries = 0
    while tries < 3:
        if flip(1):
            return 1
        tries + 1
"""
SKIPPING_LOOP = """\
def climb():
    floor = 0
    while floor < 6:
        if floor == 3:
            floor += 0; continue
        floor += 1
"""
RESET_LOOP = """\
from outside import flip
def scan(things):
    place = 0
    while place < len(things) and flip(1):
        place = +1
"""
LAST_ATTEMPT = """\
from outside import work
def upload(tries):
    for attempt in range(tries):
        try:
            return work(1)
        except OSError:
            if attempt == tries:
                raise
"""


@pytest.mark.parametrize(
    ("source", "old", "new", "kind"),
    [
        (COUNT_UP, "depth + 1", "depth + 2", "bound is passed"),
        (COUNT_UP, "depth >= 3", "depth >= 4", "depth is passed"),
        (COUNT_UP, "depth + 1", "depth + 7", "assertion fails"),
        (RETRY.replace("+ 0", "+ 1"), "depth + 1", "depth + 0", "limit does not hold"),
        (COUNT_UP, "depth > 6", "depth > 1", "CPV401 arm runs"),
        (COUNT_UP, "depth > 6", "depth > 1", "search misses an arm"),
        (RETRY, "depth + 0", "depth + 1", "CPV201 limit fires"),
        (RETRY, "depth + 0", "depth - 1", "CPV201 values differ"),
        (RETRY, "depth + 0", "depth + 1", "findings change with renaming"),
        (COUNT_DOWN, "n == 1", "n <= 1", "CPV102 is not forced"),
        (NO_BASE, "walk(n - 1)", "print(n)", "CPV101 returns"),
        (TRIPLES, "n - 3", "n - 1", "CPV301 is not reproduced"),
        (COUNT_DOWN.replace("==", "<="), "n <= 1", "n <= -3", "depth formula is passed"),
        (COUNT_DOWN.replace("==", "<="), "n - 1", "n - 0", "counted does not end"),
        (SLICES, "[1:]", "[0:]", "data does not end"),
        (VISITS, "seen.add", "seen.discard", "visited does not end"),
        (COUNT_DOWN, "n == 1", "n <= 1", "never is not reproduced"),
        (IDLE_LOOP, "tries + 1", "tries += 1", "CPV501 limit fires"),
        (RESET_LOOP, "+1", "+9", "CPV501 limit fires"),
        (SKIPPING_LOOP, "+= 0", "+= 1", "CPV502 is not reproduced"),
        (LAST_ATTEMPT, "range(tries)", "range(tries + 1)", "CPV503 branch runs"),
        (UNCOUNTED, "walk(depth + 1)", "depth", "CPV304 is not reproduced"),
    ],
)
def test_a_false_claim_is_noticed(source, old, new, kind):
    original = Trial(source)
    assert disagreements(original) == []
    trial = Trial(source.replace(old, new))
    trial.report, trial.insides = original.report, original.insides
    assert kind in {each.kind for each in disagreements(trial)}


def test_a_respelling_with_another_outcome_is_noticed():
    checks, mended = [spelling.same_as_plain], RETRY.replace("+ 0", "+ 1")
    assert disagreements(Trial(mended.replace("3", "5"), mended), checks) == []
    assert "respelling changes the findings" in dict(disagreements(Trial(RETRY, mended), checks))


@pytest.mark.parametrize(
    ("source", "kind"),
    [(COUNT_DOWN, RUNS_AWAY), (TRIPLES, BREAKS_ASSERTION), (RETRY, MAY_RUN_AWAY), (COUNT_UP, NONE_SEEN)],
)
def test_faults_are_told_by_running(source, kind):
    assert fault_of(Trial(source)) == kind
