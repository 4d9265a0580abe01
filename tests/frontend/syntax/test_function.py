"""LibCST's parse of a function, once converted, is the tree that `ast` builds."""

import ast
import importlib.util
import textwrap

import pytest

from c1pvass_frontend.source import Source, read_source
from c1pvass_frontend.syntax import MAX_DEPTH, TooComplex, cst, parse_function, parse_module
from tests.frontend.syntax.trees import calls, dump, functions

CONSTRUCTS = [
    "a = b = (c) + ((d)) * -e ** ~f // g % h @ i << j >> k & l | m ^ n / +o - p",
    "a += 1; a //= 2; a **= 3; a >>= 4;",
    "a < b <= c != d is  not e not\\\n in f in g is h == i > j >= k",
    "a or b or (c or d) and not e and f; (a or b) or c",
    "0x_ff, 0o7, 0b1, 00, 1_0.5e-3, 2j, None, True, False, ...,",
    "a, (b, *c), [d.e, f[0]] = (), (1,), ((2, 3)), [*g], {*h, 1}, {1: 2, **i,}",
    "a[:], a[1:], a[:2:], a[::3], a[1:2, ...], a[b,], a[*b], a[(1, 2)], a[b := 1]",
    "f(a, *b, c=1, *d, **e,)(x for x in y)((x for x in y), 1) . g",
    "[a async for a, in b if c if d for e in f], {a for a in b}, {a: b for a, b in c}",
    "lambda: 0, lambda a, /, b=1, *, c, d=2, **e: (yield), lambda *a: a if b else c",
    "a = yield; a = yield b, c; yield from a; await (b)",
    r"""'a' "b", u'\n\N{EM DASH}' r'\d', b'\x00' Rb'\1', '# no comment', '''é''' ''""",
    "'''a\n  b\\\n c'''",
    r"""f'{a} {{b}} \t\x41 {c!r:>{d}.2f} { e = } {f=:3}' 'g' rf'\d{h}', f''""",
    "größe = ﬁ.ﬁ('🐍', ﬁ=1)",
    "a: int; a.b: int = 1; global g, h; del a, (b), c[0]; del (a, b); del a,",
    "import a.b as c, d; from . import (a as b, c,); from ...a.b import c; from a import *",
    "assert a; assert a, b; raise; raise a; raise a from b; return; return a, *b",
    "if a: b;\nelif c:\n  d  # comment\n\n  # comment\nelse:\n  if e: pass",
    "while a: break\nelse: pass\nfor a, in b, c: continue\nelse: pass\nasync for a in b: pass",
    "with a as b, c as (d, e): pass\nwith (a as b, c,): pass\nwith (a, b) as c: pass\nasync with (a): pass",
    "try: a\nexcept: b\ntry: a\nexcept (b, c) as d: e\nelse: f\nfinally: g\ntry: a\nexcept* b: c",
    "@a.b\n@(\n c\n)\nasync def g(a: int, /, b: str = '', *c: *d, e, **f: g,) -> h: nonlocal i",
    "@a\nclass A: pass\nclass B(): pass\nclass C(a, *b, c=1, **d): pass",
    "match a, b:\n case (1) | -2 | 3+4j | 'a' 'b' | a.b | (None) | True: pass\n case (a) | _ as b if c: pass",
    "match a:\n case [a, *b] | (a, *_) | () | ((a,)): pass\n case a, b,: pass\n case (a | b) as c: pass",
    "match a:\n case {1: a, **b} | {} | A() | a.B(a, b=c,): pass",
]

LAYOUTS = [
    "def f(n):\n\tif n:\n\t\treturn f(n)",
    "class A:\n  class B:\n      @c\n      # comment\n      def f(n): return '''\nleft''', f(\nn)\n",
    "def f(n):\n    a = 1\n\f\n    # \u2028\n\f    return f(n)\n",
    "class A:\n\f    def f(n):\n        return f(n)\n",
    "def f(n):\n    a = 1\n\\\n\n    \\\n    return f(n)\n",
    "def f(n):\n    if n:\n        a = 1\n    \\\n    return f(n)\n",
    "def f(n):\n    return f(n) \\\n\nb = 1\n",
    "def f(n):\n    (x): int = 1\n    return f(n), f'{n}'\n",
    "def f(n):\n    class A(a=1, *b): pass\n",
    "def f(n):\n    return " + "'a' " * 3_500,
    "def f(n):\n    return '" + "a" * 200_000 + "'",
]


@pytest.mark.parametrize("text", CONSTRUCTS)
def test_every_construct_converts(text: str) -> None:
    converted = ast.Module(cst.parse(text, first_line=1).body, [])
    assert dump(converted) == dump(ast.parse(text))


@pytest.mark.parametrize("text", LAYOUTS, ids=range(len(LAYOUTS)))
def test_any_layout_keeps_its_positions(text: str) -> None:
    source = Source.from_text("a.py", text)
    [function] = functions(parse_module(source))
    result = parse_function(source, function)
    assert result is not function
    assert dump(result) == dump(function)


@pytest.mark.parametrize("module", ["bisect", "json.encoder", "textwrap"])
def test_real_code(module: str) -> None:
    spec = importlib.util.find_spec(module)
    assert spec and spec.origin
    source = read_source(spec.origin)
    originals = functions(parse_module(source))
    assert originals
    assert [dump(parse_function(source, each)) for each in originals] == [dump(each) for each in originals]


@pytest.mark.parametrize("first_statement", ["x = 1", "(x): int = 1"])
def test_positions_inside_f_strings_are_exact(first_statement: str) -> None:
    text = f"def f(n):\n    {first_statement}\n" + textwrap.indent(
        "return ('é' f'{f(1)} {f(1)}'\n        f'''\n{n:{f(2)}} {\n f(3)}''')", "    "
    )
    source = Source.from_text("a.py", text)
    result = parse_function(source, functions(parse_module(source))[0])
    assert calls(source, result) == [(3, 20, "f(1)"), (3, 27, "f(1)"), (5, 9, "f(2)"), (6, 6, "f(3)")]


def chains(length: int) -> dict[str, str]:
    return {
        "or": "return " + " or ".join("n" * length),
        "plus": "return " + " + ".join("n" * length),
        "comparison": "return " + " < ".join("n" * length),
        "attribute": "return n" + ".a" * length,
        "lambda": "return " + "lambda: " * length + "n",
        "clauses": "return [n " + "for n in n " * length + "]",
        "elif": "if n: pass" + "\n    elif n: pass" * length,
    }


def parse_body(body: str) -> ast.AST:
    source = Source.from_text("a.py", f"def f(n):\n    {body}\n")
    return parse_function(source, functions(parse_module(source))[0])


@pytest.mark.parametrize("kind", chains(0))
def test_the_depth_limit(kind: str) -> None:
    allowed = chains(MAX_DEPTH - 10)[kind]
    expected = ast.parse(f"def f(n):\n    {allowed}\n").body[0]
    assert list(map(type, ast.walk(parse_body(allowed)))) == list(map(type, ast.walk(expected)))
    with pytest.raises(TooComplex, match=rf"on line \d+ is nested more than {MAX_DEPTH} levels"):
        parse_body(chains(MAX_DEPTH + 1)[kind])
