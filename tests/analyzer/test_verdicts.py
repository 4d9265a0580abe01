"""What `--report` says of a function: its counter's bounds, its greatest depth, its limits and assertions."""

from textwrap import dedent

from c1pvass_frontend.source import Source
from c1pvass_lint.analysis import analyse
from c1pvass_lint.options import Options
from c1pvass_lint.rules import DEFAULT_CODES
from c1pvass_lint.verdicts import CounterVerdict

FROM_ZERO_UP = "any integer from 0 up"


def verdicts(text, **settings):
    source = Source("example/program.py", dedent(text))
    analysis = analyse(source, Options(DEFAULT_CODES, verdicts=True, **settings))
    assert analysis.errors == ()
    return analysis.verdicts


def checks(function):
    return [(check.kind, check.text, check.verdict) for check in function.checks]


RETRY = """
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError
    return get() or fetch(get, attempt + 1)
"""


def test_a_limit_that_holds_bounds_the_counter_and_the_depth():
    (fetch,) = verdicts(RETRY)
    assert fetch.counters == (CounterVerdict("attempt", "0", 0, 3, unbounded=False),)
    assert (fetch.greatest_depth, fetch.skipped) == (4, None)
    assert checks(fetch) == [("limit", "attempt >= 3", "holds")]


def test_a_limit_that_is_never_reached_fails():
    (fetch,) = verdicts(RETRY.replace("attempt + 1", "attempt"))
    assert fetch.counters == (CounterVerdict("attempt", "0", 0, 0, unbounded=False),)
    assert fetch.greatest_depth is None
    assert checks(fetch) == [("limit", "attempt >= 3", "fails")]


def test_the_engine_needs_no_search_to_prove_a_limit():
    (fetch,) = verdicts(RETRY, search_budget=0)
    assert (fetch.ends, fetch.depth, fetch.greatest_depth) == ("counted", "max(4 - attempt, 1)", None)
    assert [(each.verdict, each.evidence) for each in fetch.checks] == [("holds", "proof")]


def test_a_count_down_from_any_start_ends_but_has_no_greatest_depth():
    (factorial,) = verdicts("""
        def factorial(n):
            return 1 if n == 0 else n * factorial(n - 1)
    """)
    assert factorial.counters == (CounterVerdict("n", FROM_ZERO_UP, 0, None, unbounded=False),)
    assert factorial.greatest_depth is None
    assert checks(factorial) == [("limit", "n == 0", "holds")]


def test_a_base_case_that_may_or_may_not_be_reached_is_unknown():
    (collatz,) = verdicts("""
        def collatz(n):
            if n <= 1:
                return 0
            return 1 + collatz(3 * n + 1 if n % 2 else n // 2)
    """)
    assert collatz.greatest_depth is None
    assert checks(collatz) == [("limit", "n <= 1", "unknown")]


def test_a_depth_that_nothing_limits_is_unbounded():
    (walk,) = verdicts("""
        def walk(node, depth=0):
            for child in node.children:
                walk(child, depth + 1)
    """)
    assert walk.counters == (CounterVerdict("depth", "0", 0, None, unbounded=True),)
    assert (walk.greatest_depth, walk.checks) == (None, ())


def test_the_depth_counts_every_function_of_the_cycle():
    ping, pong = verdicts("""
        def ping(n=0):
            if n < 4:
                _pong(n + 1)

        def _pong(n):
            ping(n + 1)
    """)
    assert [(each.lowest, each.highest) for each in (*ping.counters, *pong.counters)] == [(0, 4), (1, 3)]
    assert ping.greatest_depth == pong.greatest_depth == 5


def test_assertions_hold_or_are_unknown():
    (walk,) = verdicts("""
        def walk(node, depth=0):
            assert depth <= 5
            assert node.is_valid
            if depth < 5:
                walk(node.next, depth + 1)
    """)
    assert checks(walk) == [
        ("assertion", "depth <= 5", "holds"),
        ("assertion", "node.is_valid", "unknown"),
        ("limit", "depth < 5", "holds"),
    ]


def test_an_assertion_that_the_recursion_breaks_fails():
    (halve,) = verdicts("""
        def halve(n):
            assert n >= 0
            return 0 if n == 0 else 1 + halve(n - 2)
    """)
    assert ("assertion", "n >= 0", "fails") in checks(halve)


def test_a_recursion_without_a_counter_is_listed_too():
    (size,) = verdicts("""
        class Tree:
            def size(self):
                return 1 + sum(child.size() for child in self.children)
    """)
    assert (size.name, size.span.line) == ("Tree.size", 3)
    assert (size.counters, size.greatest_depth, size.checks, size.skipped) == ((), None, (), None)
