"""What ends a cycle, and how deep it gets. Each depth is held to a run."""

import re
import sys
from textwrap import dedent

import pytest

from c1pvass_lint.options import DEFAULT_SEARCH_BUDGET
from tests.analyzer.test_cases import CASES
from tests.analyzer.test_verdicts import verdicts

LOOP = []
LOOP.append(LOOP)


def deepest_run(source, arguments):
    """The most frames of the program at once, and the values that the first one starts with."""
    names, first, depths = {}, {}, [0]
    exec(compile(dedent(source), "program", "exec"), names)

    def watch(frame, event, _):
        if frame.f_code.co_filename == "program" and "<" not in frame.f_code.co_name:
            first.update({} if first else names | frame.f_locals)
            depths.append(depths[-1] + {"call": 1, "return": -1}.get(event, 0))

    sys.setprofile(watch)
    try:
        names["f"](*arguments)
    finally:
        sys.setprofile(None)
    return max(depths), first


COUNTED = {
    "count down": ("def f(n): return n <= 1 or f(n - 1)", (40,), "max(n, 1)"),
    "in threes": ("def f(n): return n <= 0 or f(n - 3)", (40,), "max((n + 2) // 3, 0) + 1"),
    "to exactly 0": ("def f(n): return n == 0 or f(n - 1)", (7,), "max(n + 1, 1)"),
    "halving": ("def f(n): return n == 0 or f(n // 2)", (1000,), "(n).bit_length() + 1"),
    "a required limit": (
        "def f(node, depth, most): return depth >= most or [f(each, depth + 1, most) for each in node]",
        (LOOP, 2, 30),
        "max(most - depth + 1, 1)",
    ),
    "slices": (
        """
        def f(xs):
            if len(xs) <= 1:
                return xs
            return f(xs[: len(xs) // 2]) + f(xs[len(xs) // 2 :])
        """,
        ([0] * 100,),
        "(len(xs) - 1).bit_length() + 1",
    ),
    "two budgets": (
        "def f(a, b): return (a > 0 and f(a - 1, b)) or (b > 0 and f(a, b - 1))",
        (3, 4),
        "max(a, 0) + max(b, 0) + 1",
    ),
    "a sum": (
        """
        def f(a, b):
            if a <= 0 or b <= 0:
                return 0
            return f(a - 2, b + 1) + f(a + 1, b - 2)
        """,
        (4, 5),
        "max(a + b, 1)",
    ),
    "all but one": (
        "def f(xs): return len(xs) <= 1 or [f(xs[:i] + xs[i + 1 :]) for i in range(len(xs))]",
        ([0] * 5,),
        "max(len(xs), 1)",
    ),
    "a path that grows": (
        "def f(node, path): return len(path) >= 6 or [f(each, path + (1,)) for each in node]",
        (LOOP, ()),
        "max(7 - len(path), 1)",
    ),
    "a flag": ("def f(again=True): return again and f(False)", (), "2"),
}


@pytest.mark.parametrize("name", COUNTED)
def test_the_depth_is_that_of_a_run(name):
    source, arguments, formula = COUNTED[name]
    (function,) = verdicts(source, search_budget=0)
    assert (function.ends, function.depth) == ("counted", formula)
    deepest, first = deepest_run(source, arguments)
    assert deepest <= eval(formula, first) <= deepest + 1


ENDINGS = {
    "counted": [
        """
        import requests
        def f(url, history=()):
            if len(history) > 10:
                raise ValueError(" -> ".join(history))
            reply = requests.get(url)
            return f(reply.headers["Location"], history + (url,)) if reply.is_redirect else reply
        """,
        "def f(n):\n assert n < 5\n f(n + 1)",
        "def f(n): return f(-n) if n < 0 else n and f(n - 1)",
        "def f(a, b): return f(b, a) if a < b else b and f(b, a % b)",
        "def f(n): return [f(each) for each in range(n)]",
        "def f(n, found=None): return f(n, []) if found is None else n > 0 and f(n - 1, found)",
        """
        def f(xs, lo=0, hi=None):
            hi = len(xs) if hi is None else hi
            mid = lo + (hi - lo) // 2
            return lo >= hi or (f(xs, lo, mid) if xs[mid] else f(xs, mid + 1, hi))
        """,
        """
        def f(node, level=0):
            goes_on = bool(node.more()) and level < 3
            return goes_on and f(node.more(), level + 1)
        """,
    ],
    "visited": [
        """
        def f(graph, node, seen):
            seen[node] = True
            return [f(graph, other, seen) for other in graph[node] if not seen[other]]
        """,
        """
        def f(x, y, done):
            if not (0 <= x < 9 and 0 <= y < 9) or done[y][x]:
                return
            done[y][x] = True
            f(x + 1, y, done), f(x - 1, y, done), f(x, y + 1, done)
            done[y][x] = False
        """,
        "def f(g, x, path=()): return x in path or [f(g, y, path + (x,)) for y in g[x]]",
        """
        def f(graph, node, seen):
            seen.add(node)
            for other in graph[node]:
                if other not in seen:
                    f(graph, other, seen)
        """,
    ],
    "data": [
        """
        class Sprite:
            def update(self, time):
                for child in self.children[:]:
                    child.update(time)
        """,
        """
        def f(plan):
            scans = [plan["name"]]
            for each in plan["parts"]:
                scans.extend(f(each))
            return scans
        """,
        "class Sequence: pass\ndef f(x):\n match x:\n  case Sequence(of=rest): [f(each) for each in rest]",
        """
        def f(tree, key):
            if key < tree.key:
                tree.left = f(tree.left, key)
            elif tree.left:
                tree.left = f(tree.left, tree.key)
            return tree
        """,
        "def f(x):\n match x:\n  case [_, *rest]: return [f(each) for each in rest]",
        "def f(x): return hasattr(x, '__dict__') and f(vars(x))",
        "def f(x): return [f(each) for each in [*x.args, *x.keywords]]",
        "def f(x): return [f(each) for each in x.get_payload()]",
        "def f(x): return isinstance(x, (int, float)) or [f(each) for each in x.values()]",
        "def f(x, seen): return id(x) in seen or seen.add(id(x)) or [f(list(y), seen) for y in x]",
        "def f(x): return [f(y) for y in x] if hasattr(x, '__iter__') and not isinstance(x, str) else x",
        "def f(x): return x is None or f(getattr(x, 'inner', None))",
        "def f(x): return (inner := x.get('next', {})) and f(inner)",
        "def f(x): return [f(each) for each in x.get('children', [])]",
        "def f(x): return [f(each) for each in x.children or []]",
        "def f(x): return [f(each) for each in x.body + x.orelse]",
        """
        def f(tree, key):
            if tree is not None:
                tree.left = f(tree.left, key)
            return tree
        """,
        "def f(xs): return xs and f(xs[1:])",
        "def f(d): return {key: f(value) for key, value in d.items()} if isinstance(d, dict) else d",
        "def f(a, b): return all(f(x, y) for x, y in zip(a.kids, b.kids))",
        "def f(node): return node and [f(each) for each in (node.left, node.right)]",
    ],
    "outside": [
        "def f(job): return job.done() or f(job)",
        "import os\ndef f(top): return [f(os.path.join(top, each)) for each in os.listdir(top)]",
        "def f(client, cursor=None): return (cursor := client.page(cursor).next) and f(client, cursor)",
    ],
    "never": ["def f(n): return n == 0 or f(n - 2)", "def f(x): return f(x.next)"],
    "unknown": [
        """
        def f(graph, queue):
            if len(queue) > 0:
                rest = queue[1:]
                rest.extend(graph[queue[0]])
                f(graph, rest)
        """,
        """
        def f(jobs):
            if len(jobs) > 0:
                job, *rest = jobs
                job.add_more_to(rest)
                f(rest)
        """,
        """
        def f(path, size: int):
            if len(path) < size:
                longer = path + [0]
                del longer[2:]
                f(longer, size)
        """,
        """
        def f(graph, node, seen):
            seen.add(node)
            for other in graph[node]:
                if other not in seen:
                    f(graph, other, seen)
                seen.discard(node)
        """,
        """
        def f(node):
            for child in node.children:
                f(child)
                node.children.append(node.fresh())
        """,
        """
        def f(tokens):
            if tokens:
                tokens[1:1] = tokens[0].expansion
                f(tokens[1:])
        """,
        "def f(n, seen): return n < 0 or n in seen or seen.add(n) or f(n + 1, seen)",
        """
        def clear(table, key):
            table[key] = False
        def f(graph, node, seen):
            seen[node] = True
            clear(seen, node)
            return [f(graph, other, seen) for other in graph[node] if not seen[other]]
        """,
        "class Name(str): pass\ndef f(x):\n match x:\n  case Name(text): f(text)",
        "def f(x):\n match x:\n  case object(numerator=top): f(top)",
        "def f(x):\n match x:\n  case int(): pass\n  case _: [f(each) for each in x]",
        """
        class Leaf:
            def __iter__(self):
                yield self
        def f(x):
            return [f(each) for each in x]
        """,
        """
        import pathlib
        def f(x):
            return x and f(getattr(x, "parent", None))
        """,
        """
        from functools import singledispatch
        @singledispatch
        def f(x):
            return [f(each) for each in x.parts]
        f.register(tuple, lambda x: f(x.wrapped()))
        """,
        "def f(xs): return [f(xs[:i] + xs[i:]) for i in range(len(xs))]",
        """
        def f(tree):
            if tree:
                tree.left = tree.left or tree.grown()
                tree.left = f(tree.left)
        """,
        """
        def f(graph, node, seen):
            seen[node] = True
            seen[node] = False
            return [f(graph, other, seen) for other in graph[node] if not seen[other]]
        """,
        "def again(): f(2)\ndef f(n): return again.__call__() if n <= 0 else f(n - 1)",
        "def f(x, seen): return x in seen or seen.add(x) or f(x.folder / x.link, seen)",
        "def f(x): return [f(each) for each in x] if hasattr(x, '__iter__') else x",
        "def f(x): return [f(each) for each in x] if isinstance(x, (list, str)) else x",
        "def f(x): return x if isinstance(x, int) else [f(each) for each in x]",
        "def f(x): return x is None or f(dict(x, base=x)['base'])",
        "def f(x, seen): return x in seen or seen.add(x) or f(x.joinpath('a'), seen)",
        "def f(x):\n match x:\n  case list(items): f(items)",
        "def f(d=0, top=None): return d != top and f(d + 1, top)",
        "def f(x): return hasattr(x, 'stop') or f(getattr(x, 'inner', None))",
        "def f(x): return x is None or f(x.__class__)",
        "def f(n, seen): return n in seen or seen.add(n) or [f(each, seen) for each in (n + 1, n - 1)]",
        """
        class Ref:
            def __init__(self, node):
                self.node = node
        def f(ref, seen):
            return ref in seen or seen.add(ref) or [f(Ref(each), seen) for each in ref.node.children]
        """,
        "def f(x): return x.get('done') or f(x.get('next', {}))",
        "def f(x): return x.done or f(x.left + x.right)",
        """
        def f(x):
            kids = []
            x.fill(kids)
            return [f(each) for each in kids]
        """,
        "def f(x): return x.kids.append(x.new()) or [f(each) for each in x.kids]",
        "def f(n, seen): return n in seen or seen.add(n) or f(n + 1, seen)",
        "def f(path, seen): return path in seen or seen.add(path) or f(path + '/a', seen)",
        """
        recent = __import__("collections").deque(maxlen=2)
        def f(node):
            return node in recent or recent.append(node) or f(node.pick())
        """,
        """
        class Cell:
            @property
            def rest(self):
                return Cell()
        def f(cell):
            return cell and f(cell.rest)
        """,
        "def f(xs): return xs.done or f(xs[1:])",
        "def f(x): return x.done or [f(each) for each in enumerate(x)]",
        "def f(x): return x.done or f([x.next])",
        "def f(graph, node): return [f(graph, other) for other in graph[node]]",
        "def f(n, x): return x.done or f(n - 1, x.other())",
        "def f(a, b): return a + b == b + a or f(b, a.upper())",
        "def f(p): return 0 < p < 1 and f(p.shuffled())",
        """
        def f(queue):
            before = len(queue)
            queue.refill()
            return len(queue) > before and f(queue)
        """,
        """
        def f(graph, node, seen):
            if node in seen:
                return
            seen.add(node)
            for other in graph[node]:
                seen.clear()
                f(graph, other, seen)
        """,
    ],
}


@pytest.mark.parametrize(("ends", "source"), [(ends, each) for ends in ENDINGS for each in ENDINGS[ends]])
def test_what_ends_it(ends, source):
    (function,) = verdicts(source)
    assert function.ends == ends or (ends, function.ends) == ("unknown", "outside")


@pytest.mark.parametrize(
    ("default", "test"),
    [
        ("None", "most is not None and depth > most"),
        ("0", "most and depth > most"),
        ("float('inf')", "depth > most"),
    ],
)
def test_a_limit_that_is_off_by_default_holds_only_when_it_is_on(default, test):
    (function,) = verdicts(
        f"""
        def f(node, depth=0, most={default}):
            if {test}:
                return
            f(node.pick(), depth + 1, most)
    """.replace("f(node.pick()", "node.ok or f(node.pick()")
    )
    (limit,) = function.checks
    assert (function.ends, function.depth, limit.verdict) == ("unknown", None, "unknown")
    assert "switched off" in limit.unless[0].message


def test_a_call_that_does_not_count_is_named():
    (function,) = verdicts("""
        def f(node, depth=0):
            if depth > 5:
                return
            if node.is_alias:
                f(node.target, depth)
            for child in node.children:
                f(child, depth + 1)
    """)
    (limit,) = function.checks
    assert (function.ends, limit.verdict, [each.span.line for each in limit.unless]) == (
        "data",
        "unknown",
        [6],
    )


@pytest.mark.parametrize(
    "source",
    [
        """
        def f(grid):
            cell = next_empty(grid)
            if cell:
                grid[cell] = 1
                f(grid)
        """,
        "def f(policy, attempt): return policy.gives_up(attempt) or f(policy, attempt + 1)",
    ],
)
def test_what_uses_something_up_is_not_left_to_the_world(source):
    assert verdicts(source)[0].ends == "unknown"


@pytest.mark.parametrize(
    ("test", "proviso"),
    [
        ("most is None or depth < most", "this limit is switched off"),
        ("depth < settings.get('depth', 5)", "what this tests changes meanwhile"),
        ("depth < settings.allowance()", "what this tests changes meanwhile"),
    ],
)
def test_a_limit_holds_unless(test, proviso):
    (function,) = verdicts(f"""
        def f(node, settings, depth=0, most=None):
            for child in node.more():
                if {test}:
                    f(child, settings, depth + 1, most)
    """)
    (limit,) = function.checks
    assert (limit.verdict, [each.message[: len(proviso)] for each in limit.unless]) == ("unknown", [proviso])


def test_a_call_that_can_skip_the_limit_is_named():
    (function,) = verdicts("""
        def f(node, is_pinned, depth=0):
            if not is_pinned and depth > 5:
                return
            for child in node.more():
                f(child, child.is_pinned, depth + 1)
    """)
    assert [each.message for each in function.checks[0].unless] == [
        "this call of f() repeats without meeting the limit"
    ]


def test_a_set_that_another_function_of_the_cycle_empties_ends_nothing():
    found = verdicts("""
        def reset(seen, again=False):
            seen.clear()
            if again:
                f(0, seen)

        def f(key, seen):
            reset(seen)
            if key not in seen:
                seen.add(key)
                key.ok or f(key, seen)
    """)
    assert {each.ends for each in found} == {"unknown"}


def test_the_assertions_of_a_caller_are_listed():
    (total,) = verdicts("""
        def _total(n):
            return 0 if n <= 0 else n + _total(n - 1)

        def check():
            assert _total(4) == 10
    """)
    assert [(each.text, each.verdict) for each in total.checks if each.kind == "assertion"] == [
        ("_total(4) == 10", "holds")
    ]


def test_the_callers_of_a_private_function_count_though_it_escapes():
    walk = verdicts("""
        def run(register):
            def walk(depth=0):
                return depth >= 4 or walk(depth + 1)

            register(walk)
            walk(-3)
    """)[0]
    assert (walk.greatest_depth, walk.counters[0].lowest) == (8, -3)


def overflows(text):
    try:
        exec(text.replace("# run: ", ""), {})
    except RecursionError:
        return True
    return False


@pytest.mark.parametrize("case", sorted((CASES / "verdicts").glob("*.py")), ids=lambda path: path.stem)
@pytest.mark.parametrize("budget", [0, DEFAULT_SEARCH_BUDGET])
def test_a_marked_program_gets_its_verdict(case, budget):
    text = case.read_text("utf-8")
    found = {each.span.line: each for each in verdicts(text, search_budget=budget)}
    marks = {
        n: m
        for n, line in enumerate(text.split("\n"), 1)
        if (m := re.search(r"# ends: (\S+)( depth)?", line))
    }
    assert marks
    for line, mark in marks.items():
        if mark[1] == "ANY":
            assert line not in found or found[line].ends != "counted" or not overflows(text)
        elif budget or mark[1] != "never":  # That takes a search.
            assert found[line].ends in mark[1].split("|")
            assert found[line].depth or not mark[2]
