"""What stands in the way of a proof: the calls that a program leaves out, and that may lead back."""

from textwrap import indent

import pytest

from c1pvass_frontend.lower.group import lower_cycle
from tests.frontend.lowering import graph_of

WALK = """
import functools, heapq, json, logging
class Walker:
    def __init__(self, hook=None):
        self.hook, self.seen, self.level = hook, [], 0
    def walk(self, node, depth=0):
        if depth > 5 or self.level > 5:
            return
        self.level += 1
{use}
        self.walk(node.child, depth + 1)
"""
BACK = "Walker().walk(None)"

# What `walk` does, and the rest of the project.
DOUBTFUL = {
    "a method of that name": ("node.close()", f"class Node:\n def close(self): {BACK}"),
    "a property": ("node.size", f"class Node:\n @property\n def size(self): {BACK}"),
    "a descriptor": (
        "node.size",
        f"class Lazy:\n def __get__(self, *_): {BACK}\nclass Node:\n size = Lazy()",
    ),
    "a hook": ("node.size", f"class Node:\n def __getattr__(self, name): {BACK}"),
    "formatting": ("f'{node}'", f"class Node:\n def __repr__(self): {BACK}"),
    "formatting a list": ("str([node])", f"class Node:\n def __repr__(self): {BACK}"),
    "logging": ("logging.info('%s', node)", f"class Node:\n def __str__(self): {BACK}"),
    "truth": ("if node: pass", f"class Node:\n def __len__(self): {BACK}"),
    "hashing": ("{node: 1}", f"class Node:\n def __hash__(self): {BACK}"),
    "a search": ("node in self.seen", f"class Node:\n def __eq__(self, other): {BACK}"),
    "an order": ("heapq.heappush(self.seen, node)", f"class Node:\n def __lt__(self, other): {BACK}"),
    "an operator": ("node + 1", f"class Node:\n def __add__(self, other): {BACK}"),
    "a manager": ("with node: pass", f"class Node:\n def __enter__(self): {BACK}"),
    "a stored callback": ("self.hook()", f"def back(): {BACK}\nWalker(back)"),
    "a callback set later": ("self.hook()", f"w = Walker()\nw.hook = lambda: {BACK}"),
    "a callable argument": ("node()", f"def back(): {BACK}\nWalker().walk(back)"),
    "a callable object": ("node.parts[0]()", f"class Node:\n def __call__(self): {BACK}"),
    "a keyword's callback": (
        "node.on_visit()",
        f"import types\ntypes.SimpleNamespace(on_visit=lambda: {BACK})",
    ),
    "a name that is looked up": ("getattr(node, node.kind)()", f"class Node:\n def leaf(self): {BACK}"),
    "a class that is looked up": ("type(node)()", f"class Node:\n def __init__(self): {BACK}"),
    "outside code with self": ("json.dump(node, self)", ""),
    "outside code with a method": ("json.dumps(node, default=self.walk)", ""),
    "a visitor": ("node.accept(self)", "class Node:\n def accept(self, visitor): visitor.walk(self)"),
    "three helpers": ("node.close()", f"class Node:\n def close(self): a()\ndef a(): b()\ndef b(): {BACK}"),
    "a paused generator": ("next(node)", f"def ticks():\n {BACK}\n yield\nclock = ticks()"),
    "a class that is handed out": (
        "json.dump(node, cls=Encoder)",
        f"class Encoder:\n def default(self): {BACK}",
    ),
    "a listed subclass": (
        "node.all[0]()",
        f"class A:\n def __init_subclass__(cls): ...\nclass B(A):\n def __init__(self): {BACK}",
    ),
    "a log handler": (
        "logging.info('')",
        f"import logging\nclass H(logging.Handler):\n def emit(self, _): {BACK}",
    ),
    "self, handed on": (
        "node.give(self)",
        "import vendor\nclass Node:\n def give(self, owner): vendor.notify(owner)",
    ),
    "a derived order": ("node >= 1", f"class Node:\n def __lt__(self, other): {BACK}"),
    "a field": ("'{0.size}'.format(node)", f"class Node:\n @property\n def size(self): {BACK}"),
    "a stream": ("print(file=node)", f"class Node:\n def write(self, text): {BACK}"),
    "a lazy map": ("next(node)", f"def back(_): {BACK}\nROWS = map(back, 'ab')"),
    "a list's search": ("self.seen.index('a')", f"class Node:\n def __eq__(self, other): {BACK}"),
    "a class's property": ("Node.size", f"import vendor\nclass Node:\n @vendor.lazy\n def size(cls): {BACK}"),
    "a cause": ("if node: raise KeyError from Why", f"class Why(Exception):\n def __init__(self): {BACK}"),
    "eval": ("eval(node)", ""),
}

HARMLESS = {
    "nothing": ("pass", f"class Node:\n def close(self): {BACK}"),
    "another name": ("node.open()", f"class Node:\n def close(self): {BACK}"),
    "an evident list": ("[].append(node)", f"class Node:\n def append(self, x): {BACK}"),
    "an evident string": ("str(depth).strip()", f"class Node:\n def strip(self): {BACK}"),
    "a number": ("print(depth)", f"class Node:\n def __str__(self): {BACK}"),
    "outside code with data": ("json.dumps(node)", f"def main(): {BACK}"),
    "a callback from outside": ("self.hook(node)", f"def main(): {BACK}"),
}


def doubts(tmp_path, use, rest, is_apart):
    home = WALK.format(use=indent(use, " " * 8))
    files = (
        {"home.py": f"{home}from rest import *", "rest.py": f"from home import Walker\n{rest}"}
        if is_apart
        else {"home.py": home + rest}
    )
    graph = graph_of(tmp_path, files, "home.py")
    (cycle,) = (each for each in graph.cycles if any(function.name == "walk" for function in each))
    lower_cycle(graph, cycle)
    return cycle, graph.ways_back(cycle)


@pytest.mark.parametrize("is_apart", [False, True], ids=["one file", "two files"])
@pytest.mark.parametrize("way", DOUBTFUL)
def test_a_way_back_is_followed_or_doubted(way, is_apart, tmp_path):
    cycle, found = doubts(tmp_path, *DOUBTFUL[way], is_apart)
    assert len(cycle) > 1 or 10 in [each.span.line for each in found]


@pytest.mark.parametrize("is_apart", [False, True], ids=["one file", "two files"])
@pytest.mark.parametrize("way", HARMLESS)
def test_ordinary_calls_raise_no_doubt(way, is_apart, tmp_path):
    assert doubts(tmp_path, *HARMLESS[way], is_apart)[1] == ()


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("class Sub(Walker):\n def walk(self, node, depth=0): super().walk(node)", "may call walk() again"),
        ("class Node:\n def touch(self): self.owner.level = 0", "may change level through Node.touch()"),
    ],
)
def test_another_file_overrides_or_writes(rest, message, tmp_path):
    (doubt,) = doubts(tmp_path, "node.touch()", rest, is_apart=True)[1]
    assert doubt.message.endswith(message)


def test_a_large_package_is_searched_by_names(tmp_path):
    files = {f"shop/filler{number}.py": "x = 1\n" * 10_000 for number in range(6)}
    files["shop/__init__.py"] = ""
    files["shop/home.py"] = WALK.format(use=" " * 8 + "node.close()")
    files["shop/middle.py"] = f"from shop.home import Walker\ndef restart(): {BACK}"
    files["shop/nodes.py"] = "from shop.middle import restart\nclass Node:\n def close(self): restart()"
    graph = graph_of(tmp_path, files, "shop/home.py")
    lower_cycle(graph, graph.cycles[0])
    assert [each.message for each in graph.ways_back(graph.cycles[0])] == [
        "`node.close()` may call walk() again"
    ]


def test_an_unknown_decorator_is_a_doubt(tmp_path):
    graph = graph_of(tmp_path, {"a.py": "import vendor\n@vendor.retry\ndef f(n): n and f(n - 1)"}, "a.py")
    lower_cycle(graph, graph.cycles[0])
    assert "`vendor.retry` may call f() with other arguments" in [
        each.message for each in graph.ways_back(graph.cycles[0])
    ]


def test_a_likely_call_that_the_program_makes_is_no_doubt(tmp_path):
    text = "class Node:\n def size(self):\n  for child in self.children: child.size()"
    graph = graph_of(tmp_path, {"a.py": text}, "a.py")
    lower_cycle(graph, graph.cycles[0])
    assert graph.ways_back(graph.cycles[0]) == ()


TRIES = "class A:\n n = 0\n {}def go(self):\n  if self.n > 2: return\n  self.n += 1\n  {}\n"
ENDING = (
    "class A:\n def end(self): ...\n def go(self, n):\n  if n <= 0: return self.end()\n  self.go(n - 1)\n"
)
STEPPING = "STEP = 1\ndef go(d):\n if d < 3: go(d + STEP)\n"
AGAIN = "def end(self): A().go(2)"
HOLDING = (
    "class Idle:\n def end(self): ...\n"
    + ENDING.replace("self.end()", "self.part.end()")
    + " def __init__(self): self.part = Idle()\n"
)
LISTING = ENDING.replace("self.end()", "self.out.append(1)") + " def __init__(self): self.out = []\n"
WIRING = f"from home import A\nclass B:\n {AGAIN}\n def attach(self, a): a.part = self"
BELOW = "from home import A\nclass B(A):\n def __init__(self): self.out = self\n def {}(self, *_): self.go(2)"

# The file with `go`, another file, and a part of the doubt.
MEDDLED = {
    "a consumer resets": (
        TRIES.format("", "yield from self.go()") + "def main():\n a = A()\n for _ in a.go():\n  a.n = 0",
        "",
        "lets main() run",
    ),
    "a consumer appends": (
        "def go(xs, i):\n if i < len(xs): yield from go(xs, i + 1)\n"
        "def main():\n xs = [1]\n for x in go(xs, 0): xs.append(x)",
        "",
        "may add to xs",
    ),
    "its own append": (
        "def go(xs, add, i):\n add(i)\n if i < len(xs): go(xs, add, i + 1)\n"
        "def main(xs): go(xs, xs.append, 0)",
        "",
        "add to xs",
    ),
    "a late import": (
        "n = 0\ndef go():\n global n\n import rest\n n += 1\n if n < 3: go()",
        "import home\nhome.n = 0",
        "may change n",
    ),
    "a manager as a decorator": (
        "import contextlib\n@contextlib.contextmanager\ndef audited():\n yield\n A().go(2)\n"
        + ENDING.replace(" def end", " @audited()\n def end"),
        "",
        "go() again",
    ),
    "its own dictionary": (
        TRIES.format("", "self.go()") + " def __init__(self): self.__dict__ = self",
        "",
        "stand for n",
    ),
    "its kept dictionary": (
        TRIES.format("", "self.go()") + " def __init__(self): self.all = vars(self)",
        "",
        "used to change n",
    ),
    "an attribute that is set late": (
        ENDING.replace("self.end()", "self.late")
        + " def load(self): self.late = 1\n def __getattr__(self, name): self.go(2)",
        "",
        "go() again",
    ),
    "a decoder's hook": (
        f"import json\n{AGAIN}\nDECODER = json.JSONDecoder(object_hook=end)\n"
        + ENDING.replace("self.end()", "DECODER.decode('')"),
        "",
        "go() again",
    ),
    "another task": (
        TRIES.format("async ", "await self.go()") + " async def tick(self): self.n = 0",
        "",
        "lets A.tick() run",
    ),
    "a finalizer": (TRIES.format("", "self.go()") + " def __del__(self): self.n = 0", "", "__del__() run"),
    "a new closure": (
        "def make(top):\n def go(d):\n  if d < top: make(top + 1)(d + 1)\n return go",
        "",
        "a new go()",
    ),
    "a constant set elsewhere": (STEPPING, "import home\nhome.STEP = 0", "set by rest.py"),
    "a property below": (
        TRIES.format("", "self.go()"),
        "from home import A\nclass B(A):\n n = property(int, print)",
        "a property in B",
    ),
    "a metaclass": (
        "class M(type):\n def __new__(m, name, bases, ns):\n  if callable(ns['go']): ns['go'] = print\n"
        + ENDING.replace("A:", "A(metaclass=M):"),
        "",
        "other arguments",
    ),
    "a given base": (ENDING + f"def make(base):\n class B(base):\n  {AGAIN}", "", "go() again"),
    "a made class": (ENDING + "B = type('B', (A,), {'end': lambda self: self.go(2)})", "", "go() again"),
    "a borrowed method": (ENDING + f"class B:\n go = A.go\n {AGAIN}", "", "go() again"),
    "a changed class": (ENDING + f"class B:\n {AGAIN}\ndef turn(a): a.__class__ = B", "", "go() again"),
    "a part set elsewhere": (HOLDING, WIRING, "go() again"),
    "a list under another name": (
        LISTING.replace("if n <= 0: return self.out", "out = self.out\n  if n <= 0: return out"),
        BELOW.format("append"),
        "go() again",
    ),
    "a method from a starred base": (
        ENDING + "ALL = (A,)\nclass B(*ALL):\n def end(self): self.go(2)",
        "",
        "go() again",
    ),
    "super in a computed base": (
        ENDING + "ALL = [A]\nclass B(ALL.pop()):\n def end(self): super().go(2)",
        "",
        "go() again",
    ),
    "a list replaced below": (LISTING, BELOW.format("append"), "go() again"),
    "an operand replaced below": (
        LISTING.replace(".append(1)", "[0]"),
        BELOW.format("__getitem__"),
        "go() again",
    ),
    "a field's default": (
        "import dataclasses\ndef idle(): ...\n@dataclasses.dataclass\n"
        + ENDING.replace("def end(self): ...", "end: object = idle"),
        "from home import A\ndef again(): A(again).go(2)",
        "go() again",
    ),
    "a filled dictionary": (
        ENDING + " def __init__(self, **given): self.__dict__.update(given)",
        "from home import A\na = A(end=lambda: a.go(2))",
        "go() again",
    ),
    "an alias of a generic": (ENDING, f"from home import A\nC = A[int]\nclass B(C):\n {AGAIN}", "go() again"),
    "a chosen base": (ENDING + f"C = A if input() else object\nclass B(C):\n {AGAIN}", "", "go() again"),
    "a base from a call": (
        ENDING + "def base(): return A",
        f"from home import A, base\nclass B(base()):\n {AGAIN}",
        "go() again",
    ),
    "a mixin beside starred bases": (
        ENDING + f"ALL = (A,)\nclass M:\n {AGAIN}\nclass B(M, *ALL): ...",
        "",
        "go() again",
    ),
    "a self of another class": (ENDING + "class B:\n def end(self): A.go(self, 2)", "", "go() again"),
    "a decorator that sets methods": (
        "def wrap(cls):\n for name in dir(cls): setattr(cls, name, print)\n return cls\n@wrap\n" + ENDING,
        "",
        "other arguments",
    ),
    "a decorator that swaps the class": (
        f"def swap(cls):\n class P:\n  {AGAIN}\n return P\n@swap\nclass S:\n def end(self): ...\n"
        + ENDING.replace("self.end()", "S().end()"),
        "",
        "go() again",
    ),
    "a subclass's own counter": (
        "class A:\n n = 0\n @classmethod\n def go(cls):\n  if cls.n > 2: return\n  cls.n += 1\n"
        "  class B(cls): n = 0\n  B.go()",
        "",
        "the n of B",
    ),
    "a forwarded self": (
        "from rest import send\n" + ENDING.replace("self.end()", "send(self)"),
        "import vendor\ndef relay(a): vendor.tell(a)\ndef _send(*args): relay(*args)\nsend = _send",
        "go() again",
    ),
}


@pytest.mark.parametrize("way", MEDDLED)
def test_what_no_call_shows_is_doubted(way, tmp_path):
    home, rest, message = MEDDLED[way]
    graph = graph_of(tmp_path, {"home.py": home, "rest.py": rest}, "home.py")
    lower_cycle(graph, graph.cycles[0])
    assert any(message in each.message for each in graph.ways_back(graph.cycles[0]))


UNTOUCHED = {
    "another class's list": (LISTING, BELOW.format("append").replace("B(A)", "B")),
    "a list for a list": (LISTING, BELOW.format("append").replace("= self", "= [1]")),
    "a decorator that registers": (
        f"def keep(cls): return cls\nclass B:\n {AGAIN}\n@keep\n" + ENDING,
        "",
    ),
    "an alias of another class": (ENDING + f"class D: ...\nC = D\nclass B(C):\n {AGAIN}", ""),
    "a named tuple": (
        ENDING + f"import collections\nclass B(collections.namedtuple('B', 'x')):\n {AGAIN}",
        "",
    ),
}


@pytest.mark.parametrize("way", UNTOUCHED)
def test_a_receiver_that_is_certain_raises_no_doubt(way, tmp_path):
    home, rest = UNTOUCHED[way]
    graph = graph_of(tmp_path, {"home.py": home, "rest.py": rest}, "home.py")
    lower_cycle(graph, graph.cycles[0])
    assert graph.ways_back(graph.cycles[0]) == ()
