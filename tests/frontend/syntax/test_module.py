"""Whole files: newer syntax, errors, and extremes."""

import ast
import subprocess
import sys
import warnings

import pytest

from c1pvass_frontend.source import Source, UnreadableSource
from c1pvass_frontend.syntax import TooComplex, parse_function, parse_module
from tests.frontend.syntax.trees import calls, functions

# No supported Python before 3.14 knows a t-string, so this takes any file down the slow path.
NEWER = 't"{a}"'


def parse(text: str) -> ast.Module:
    return parse_module(Source.from_text("a.py", text))


def refusal(text: str) -> tuple[int, int, str]:
    with pytest.raises(UnreadableSource) as caught:
        parse(text)
    return caught.value.span.line, caught.value.span.column, caught.value.reason


def test_ordinary_files_do_not_import_libcst() -> None:
    program = (
        "import sys, c1pvass_frontend.source as source, c1pvass_frontend.syntax as syntax;"
        "syntax.parse_module(source.Source.from_text('a.py', 'x = 1')); print('libcst' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"


def test_nothing_warns() -> None:
    source = Source.from_text("a.py", f"def f():\n    return '\\d', 1if a else 2\n{NEWER}, '\\d'\n")
    with warnings.catch_warnings(record=True, action="always") as caught:
        parse_function(source, functions(parse_module(source))[0])
    assert caught == []


@pytest.mark.parametrize(
    "statement",
    [
        "def g[T: int, *Ts, **P](a: T = f(1)): pass",
        "class A[T = int, *Ts = *tuple[int]](f(1)): pass",
        "type A[T] = f(1)",
        'a = f"{"é" + f(1)}"',
        "a = f'{'\\n'.join} {f'{f(1)}'}'",
        'a = f"{ # a comment with " and }\n f(1)\n}"',
        "a = t'{f(1)!r:>{b}} {c=}'",
        "try: pass\n    except A, B: f(1)",
        "try: pass\n    except* A, B: f(1)",
        "lazy import a; lazy from a import b; f(1)",
        "[*a for a in b], {**a for a in f(1)}",
    ],
)
def test_newer_syntax(statement: str) -> None:
    text = f"def f(n):\n    {statement}\n    return f(2)\n"
    before = text[: text.index("f(1)")].split("\n")
    expected = [(len(before), len(before[-1]) + 1, "f(1)"), (text.count("\n"), 12, "f(2)")]
    source = Source.from_text("a.py", text)
    module = parse_module(source)
    assert calls(source, module) == expected
    assert calls(source, parse_function(source, functions(module)[0])) == expected


@pytest.mark.parametrize(
    "template",
    [
        "a = {}; b = 1;",
        "if a: b = ({},\n  'é')",
        "if {}: a\nelif (\n{}): b\nelse: {}",
        "if lambda: {}: a",
        "while b := {}:\n    a\nelse:\n    {}",
        "async def f():\n\tasync for a in {}: b\n\tasync with {} as a \\\n: b",
        "@a\n@b({})\n@c\nclass A({}):\n    @d({})\n    async def f(a={}): b",
        "try: {}\nexcept {}: a\nfinally: {}\ntry: a\nexcept* {}: b",
        "match {}:\n    case 1 if {}: case: int = {}\n    case (\n2) if {}:\n        match = {}",
        "match a:\n    case[0]: {}\ncase[0]: int = {}",
        "(x): int = 1\n\\\n\n\ff({}, '''\n#''') # '''\nwith {}: pass",
    ],
)
@pytest.mark.skipif(sys.version_info >= (3, 14), reason="needs a Python without t-strings")
def test_newer_syntax_leaves_the_rest_of_the_tree_alone(template: str) -> None:
    newer, older = (parse(template.replace("{}", string)) for string in ('t""', 'f""'))
    assert ast.dump(newer, include_attributes=True) == ast.dump(older, include_attributes=True)


def test_a_type_alias_binds_its_name() -> None:
    names = [node for node in ast.walk(parse("type A = B")) if isinstance(node, ast.Name)]
    assert [(name.id, type(name.ctx)) for name in names] == [("A", ast.Store), ("B", ast.Load)]


@pytest.mark.parametrize("first_line", ["pass", NEWER, "def g[T = int](): pass"])
@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("a = (1,\n\nb = 2\n", 2, 5, "'(' was never closed"),
        ("é = 'é' + 1 1\n", 2, 13, "invalid syntax"),
        ("é = 'é\n", 2, 5, "unterminated string"),
        ("if a\n    pass\n", 2, 5, "expected ':'"),
        ("if a:\npass\n", 3, 1, "expected an indented block"),
        ("f(a for a in b, c)\n", 2, 3, "must be parenthesized"),
        ("a = 1\nprint 'a'\n", 3, 1, "Python 2 (a print statement)"),
        ("exec 'a'\n", 2, 1, "Python 2 (an exec statement)"),
        ("raise A, 'b'\n", 2, 8, "Python 2"),
        ("é = 0777\n", 2, 5, "Python 2"),
        ("a = `b`\n", 2, 5, "Python 2"),
        ("a <> b\n", 2, 3, "Python 2"),
        ("a = 'print b <> c' 1\n", 2, 20, "syntax error"),
        ("a = '\0'\n", 2, 6, "U+0000"),
        ("a = '\udc80'\n", 2, 6, "U+DC80"),
    ],
)
def test_errors_get_a_place_and_a_cause(
    first_line: str, text: str, line: int, column: int, cause: str
) -> None:
    *place, reason = refusal(f"{first_line}\n{text}")
    assert cause in reason
    assert place == [line, column]


EXTREMES = {
    "or": "return " + " or ".join("n" * 9_000),
    "plus": "return " + " + ".join("n" * 2_500),
    "elif": "if n: pass" + "\n    elif n: pass" * 900,
}


@pytest.mark.parametrize("last_line", ["pass", NEWER])
@pytest.mark.parametrize("kind", EXTREMES)
def test_an_extreme_function_spares_the_rest_of_its_file(kind: str, last_line: str) -> None:
    source = Source.from_text("a.py", f"def f(n):\n    {EXTREMES[kind]}\ndef g(): pass\n{last_line}\n")
    extreme, ordinary = functions(parse_module(source))
    assert parse_function(source, ordinary).name == "g"
    with pytest.raises(TooComplex):
        parse_function(source, extreme)


@pytest.mark.skipif(sys.version_info[:2] == (3, 12), reason="its parser has a lower, fixed limit")
def test_a_sum_of_9000_terms_parses() -> None:
    limit = sys.getrecursionlimit()
    assert len(parse("a = " + " + ".join("n" * 9_000) + "\nb = 1").body) == 2
    assert sys.getrecursionlimit() == limit


def test_what_python_itself_cannot_parse_is_refused() -> None:
    line, column, reason = refusal("a = 1\nb = " + "-" * 20_000 + "n")
    assert (line, column) == (2, 1)
    assert "too deeply nested" in reason


@pytest.mark.parametrize("link", ["n or ", "lambda a, b: ", "n if n else "])
def test_deep_invalid_code_never_reaches_libcst(link: str) -> None:
    line, _, reason = refusal(f"a = 1\nb = 1 1, {link * 7_500}n\n")
    assert (line, reason.split(":")[0]) == (2, "syntax error")
