"""What the fixers propose from the syntax alone. «» marks the finding, and ⟦⟧ a related place."""

import ast
import re

import pytest

from c1pvass_frontend.source import Source
from c1pvass_frontend.span import Span
from c1pvass_lint.findings import Finding, Note
from c1pvass_lint.fixes.edits import edited
from c1pvass_lint.fixes.proposals import proposals

MARKS = re.compile("[«»⟦⟧]")


def span_between(marked, opening, closing):
    places = (MARKS.sub("", marked[: marked.index(mark)]).split("\n") for mark in (opening, closing))
    return Span("a.py", *(number for lines in places for number in (len(lines), len(lines[-1]) + 1)))


def proposed(code, marked):
    """Each distinct result, the most evident first."""
    source = Source("a.py", MARKS.sub("", marked))
    related = (Note(span_between(marked, "⟦", "⟧"), ""),) if "⟦" in marked else ()
    finding = Finding(span_between(marked, "«", "»"), code, "", related=related)
    results = [edited(source, fix.edits).text for fixes in proposals(source, finding) for fix in fixes]
    for text in results:
        compile(text, "a.py", "exec", ast.PyCF_ONLY_AST)
    return [text for text in dict.fromkeys(results) if text != source.text]


def filled(template, *parts):
    return [MARKS.sub("", template.format(part)) for part in parts]


WALK = """\
def walk(node, label="", depth=0):
    if ⟦depth > 9⟧:
        return
    walk(node.left, label, depth + 1)
    «{}»
"""


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("walk(node.right, label)", "walk(node.right, label, depth + 1)"),
        ("walk(node.right)", "walk(node.right, depth=depth + 1)"),
        ("walk(node.right, label=label)", "walk(node.right, label=label, depth=depth + 1)"),
        ("walk( (node.right) )", "walk( (node.right), depth=depth + 1 )"),
        ("walk(node.right,)", "walk(node.right, depth=depth + 1,)"),
        ("walk(each for each in node)", "walk((each for each in node), depth=depth + 1)"),
        ("walk(node.right, 'é😀')", "walk(node.right, 'é😀', depth + 1)"),
        ("walk(\n\t\tnode.right  # why\n    )", "walk(\n\t\tnode.right, depth=depth + 1  # why\n    )"),
        (
            "walk(\n        node.right,\n        label,  # why\n    )",
            "walk(\n        node.right,\n        label,  # why\n        depth + 1,\n    )",
        ),
    ],
)
def test_an_argument_is_laid_out_like_the_others(call, result):
    assert proposed("CPV202", WALK.format(call)) == filled(WALK, result)


def test_a_call_in_an_f_string():
    template = WALK.replace("«{}»", "return f'é{{«{}»}}'")
    expected = filled(template, "walk(node.right, label, depth + 1)")
    assert proposed("CPV202", template.format("walk(node.right, label)")) == expected


@pytest.mark.parametrize(
    "statement",
    [
        "«walk(*node.pair)»",
        "«walk(node.right, **node.options)»",
        "«walk(node.right, depth + 1)»",
        "[«walk(node.right)» for depth in node.depths]",
        "lambda depth: «walk(node.right)»",
        "«elsewhere(node.right)»",
    ],
)
def test_a_call_that_may_not_mean_what_it_seems_to_is_left(statement):
    assert proposed("CPV202", WALK.replace("«{}»", statement)) == []


@pytest.mark.parametrize(
    ("heading", "call", "result"),
    [
        ("def walk(self, node, depth=0)", "self.walk(node)", "self.walk(node, depth + 1)"),
        ("def walk(self, node, depth=0)", "Tree.walk(self, node)", "Tree.walk(self, node, depth + 1)"),
        ("def walk(self, node=0, depth=0)", "Tree.walk(self)", "Tree.walk(self, depth=depth + 1)"),
        ("@staticmethod\n    def walk(node, depth=0)", "Tree.walk(node)", "Tree.walk(node, depth + 1)"),
        ("@classmethod\n    def walk(cls, node, depth=0)", "Tree.walk(node)", "Tree.walk(node, depth + 1)"),
        ("def walk(self, node, *, depth=0)", "node.walk(*node)", "node.walk(*node, depth=depth + 1)"),
        ("def __init__(self, node, depth=0)", "Tree(node)", "Tree(node, depth + 1)"),
    ],
)
def test_methods(heading, call, result):
    template = f"class Tree:\n    {heading}:\n        if ⟦depth < 9⟧:\n            «{{}}»\n"
    assert proposed("CPV201", template.format(call))[:1] == filled(template, result)


def test_a_positional_only_parameter_is_never_named():
    template = "def walk(node, label='', depth=0, /):\n    if ⟦depth < 9⟧:\n        «{}»\n"
    assert proposed("CPV201", template.format("walk(node)")) == []
    assert proposed("CPV201", template.format("walk(node, '')"))[:1] == filled(
        template, "walk(node, '', depth + 1)"
    )


REACH = """\
def reach(graph, node, seen=None):
    seen = set() if seen is None else seen
    if ⟦node in seen⟧:
        return
    seen.add(node)
    for other in graph[node]:
        «{}»
"""


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("reach(graph, other)", "reach(graph, other, seen)"),
        ("reach(graph, other, set())", "reach(graph, other, seen)"),
        ("reach(graph, other, seen=None)", "reach(graph, other, seen=seen)"),
    ],
)
def test_a_visited_set_is_handed_on(call, result):
    assert proposed("CPV204", REACH.format(call)) == filled(REACH, result)


def test_the_set_that_is_tested_is_the_one_handed_on():
    template = (
        REACH.replace("seen = set()", "met = set()")
        .replace("in seen", "in met")
        .replace("seen.add", "met.add")
    )
    assert proposed("CPV204", template.format("reach(graph, other)")) == filled(
        template, "reach(graph, other, met)"
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("return f(«n/2»)", "return f(n//2)"),
        ("return f(«(n  # a/b\n        ) / (2)»)", "return f((n  # a/b\n        ) // (2))"),
        ("«n /= 2»", "n //= 2"),
    ],
)
def test_a_division_is_floored(before, after):
    template = "def f(n):\n    {}\n"
    assert proposed("CPV104", template.format(before)) == filled(template, after)


POLL = "def poll(self):\n    tries = 0\n    while «tries < 3»:\n        {}\n"


@pytest.mark.parametrize(
    ("slip", "step"),
    [
        ("tries =+ 1  # why", "tries += 1  # why"),
        ("tries = +1", "tries += 1"),
        ("tries =- 1", "tries -= 1"),
        ("wait(); tries + 1; wait()", "wait(); tries += 1; wait()"),
        ("(tries - 2)", "tries -= 2"),
        ("self.tries + 1", "self.tries += 1"),
        ("if a: tries + 1\n        else: tries =+ 1", "if a: tries += 1\n        else: tries += 1"),
    ],
)
def test_a_slip_becomes_a_step(slip, step):
    assert proposed("CPV501", POLL.format(slip)) == filled(POLL, step)


def test_the_finding_may_be_at_the_slip():
    marked = "tries = +0\nwhile ⟦tries < 3⟧:\n    while busy():\n        «tries =+ 1»\n"
    assert proposed("CPV501", marked) == [MARKS.sub("", marked).replace("=+", "+=")]


@pytest.mark.parametrize(
    "statement", ["tries = -1", "tries * 2", "TRIES + 1", "other =+ 1", "a = tries = +1"]
)
def test_what_is_no_slip_or_cannot_be_stepped_is_left(statement):
    assert proposed("CPV501", POLL.format(statement)) == []


@pytest.mark.parametrize(
    ("bounds", "test", "results"),
    [
        ("n", "i == n", ["i == n - 1"]),
        ("n", "i >= self.most", ["i >= self.most - 1"]),
        ("n", "i < n", ["i < n - 1"]),
        ("n", "n > i", ["n - 1 > i"]),
        ("n", "i > n", ["i >= n", "i >= n - 1"]),
        ("n", "n < i + 1", ["n <= i + 1", "n - 1 <= i + 1"]),
        ("3", "i == 3", ["i == 2"]),
        ("n + 1", "i == n + 1", ["i == n"]),
        ("n - 1", "i == n - 1", ["i == n - 2"]),
        ("1 << n", "i == 1 << n", ["i == (1 << n) - 1"]),
        ("n, 0, -1", "i == 0", ["i == 1"]),
        ("n, 0, -1", "i >= 0", ["i > 0", "i > 1"]),
        ("0, n, 2", "i == n", []),
        ("n", "0 <= i < n", []),
    ],
)
def test_the_test_moves_to_the_last_attempt(bounds, test, results):
    template = f"def f(self, n):\n    for i in range({bounds}):\n        if «{{}}»:\n            raise\n"
    assert proposed("CPV503", template.format(test)) == filled(template, *results)


@pytest.mark.parametrize(
    "text",
    [
        "def f(pause=0):\n    if ⟦pause < 60⟧:\n        time.sleep(pause)\n        «f()»\n",
        "def f(x, left=3):\n    try: [«f(y)» for y in x]\n    except OSError: ⟦left > 0⟧ and f(x)\n",
        "def f(n=0):\n    if ⟦n < 9⟧: «f()», g(n + 1)\ndef g(n):\n    f(n)\n",
    ],
    ids=["a pause", "a retry and other work", "only a helper may pass it unchanged"],
)
def test_where_the_step_is_not_evident_none_is_guessed(text):
    assert proposed("CPV201", text) == []


def test_a_limit_is_not_stepped():
    template = "def f(used=0, most=3):\n    left = most - used\n    if ⟦left > 0⟧:\n        «{}»\n"
    assert proposed("CPV202", template.format("f(used + 1)")) == filled(template, "f(used + 1, most)")
