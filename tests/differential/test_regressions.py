"""Minimal programs on which the linter once disagreed with CPython, or with itself."""

from textwrap import dedent

import pytest

from tests.differential.checks import disagreements
from tests.differential.trial import Trial

PROGRAMS = {
    "a test of a copy narrows the counter": (
        ["CPV401"],
        """
        def walk(n):
            if n > 2:
                return 0
            if n == 3:
                return 1
            walk(n + 1)
        """,
    ),
    "a defect of a copy is a defect of the counter": (
        ["CPV301"],
        """
        def _walk(n):
            try:
                assert n >= 5
            except OSError:
                if n == 1:
                    return n
                raise LookupError
            _walk(n=n - 1)
        def run(given):
            _walk(2)
        """,
    ),
    "what follows a return is the other arm": (
        ["CPV401"],
        """
        def run(given):
            def walk(depth=0):
                if depth != 2:
                    return 1
                return walk(depth + 1)
            walk()
        """,
    ),
    "what follows two returns is the other arm": (
        ["CPV401"],
        """
        from outside import flip
        def _walk(n):
            if n > 0:
                n = n - 1
                if flip(1):
                    return n and _walk(n)
                else:
                    return n
            return n
        def run(given):
            _walk(3)
        """,
    ),
    "the scan sees a counter that is tested through a copy": (
        ["CPV102"],
        """
        def walk(count):
            if count <= 3:
                walk(count)
        """,
    ),
    "the last attempt is tested through a copy": (
        ["CPV503"],
        """
        from outside import flip
        def walk(tries=4):
            for turn in range(tries):
                if flip(1):
                    break
                if turn >= tries:
                    raise LookupError
        """,
    ),
    "a continue that is never reached stops no loop": (
        [],
        """
        def walk():
            count = 0
            while count != 4:
                if count == 1:
                    continue
                count += 2
        """,
    ),
    "an assertion ends a function that has no base case": (
        ["CPV101"],
        """
        def walk(count):
            assert count <= 4
            walk(count + 1)
        """,
    ),
    "a default that the only caller replaces is not quoted": (
        ["CPV201"],
        """
        from outside import flip
        _walk = lambda depth=0: {True: _visit, False: _visit}[flip(1)](depth)
        _visit = lambda depth=0: depth if depth >= 3 else _walk(depth)
        def run(given):
            _walk(given)
        """,
    ),
    "an empty list is reached by a counter that is reset": (
        ["CPV501"],
        """
        def walk(things):
            place = 0
            while place <= len(things):
                place = +1
        """,
    ),
    "a short list is reached before the counter stalls": (
        ["CPV501"],
        """
        def walk(things):
            count = 0
            while count <= len(things):
                if count % 2 == 1:
                    continue
                count += 1
        """,
    ),
    "a limit that stops every start is reached": (
        [],
        """
        from outside import flip
        def _walk(depth):
            if depth >= 6:
                raise LookupError
            if flip(1):
                _walk(depth)
        def run(given):
            _walk(7)
        """,
    ),
    "a loop's counter is tested through a copy": (
        ["CPV501"],
        """
        def walk(things, depth=-2):
            while True:
                if depth >= len(things):
                    return depth
                depth += 1
                depth -= 1
        """,
    ),
    "a loop sticks once a passing failure has moved its counter": (
        ["CPV502"],
        """
        from outside import work
        def walk():
            depth = 0
            while depth <= 3:
                if depth == 1:
                    work(1)
                    continue
                try:
                    return work(2)
                except OSError:
                    depth += 1
        """,
    ),
    "a loop counts in an argument, however it is stepped": (
        ["CPV502"],
        """
        from outside import flip
        def walk(depth):
            while True:
                if depth > 2:
                    return depth
                if depth == 1:
                    continue
                depth = depth + 1 if flip(1) else 0
        """,
    ),
    "a number that is stepped through a local is no new data": (
        [],
        """
        from outside import flip, work
        def walk(size, count=0):
            if count < 3:
                if flip(1):
                    walk(size - 1, count + 1)
                    raise LookupError
                walk(size)
                work(2)
        """,
    ),
    "a flag that the call clears lets the counter stop it": (
        [],
        """
        def walk(n=4, *, flag=False):
            if n >= 2 or flag is True:
                return walk(n - 1, flag=False)
            return n
        """,
    ),
    "a retry ends once its callee's assertion holds": (
        [],
        """
        def _walk(depth):
            try:
                _visit(depth + 1)
            except Exception:
                _walk(depth + 1)
        def _visit(depth):
            assert depth >= 0
            if depth < 3:
                _walk(depth + 1)
        def run(given):
            _walk(-2)
        """,
    ),
    "one caller's argument is not the only start of a public function": (
        ["CPV201"],
        """
        from outside import flip
        def walk(n):
            if n >= 3:
                return 0
            if flip(1):
                walk(n)
        def run(given):
            walk(0)
        """,
    ),
    "a witness needs no argument that it does not name": (
        ["CPV902"],
        """
        def walk(size, depth=5, limit=3):
            if depth <= limit and depth < 0:
                return walk(size - 1, depth - 1, limit)
        """,
    ),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name):
    codes, source = PROGRAMS[name]
    trial = Trial(dedent(source))
    assert disagreements(trial) == []
    assert [finding.code for finding in trial.report.findings] == codes
