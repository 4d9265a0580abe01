"""Ways to spell a program differently without changing what it does.

A rewrite changes a tree in place. Its nodes keep their first line numbers, so that findings can be compared.
"""

import ast
import re

_KEPT = re.compile(r"self|cls|__\w+__|_")
_SHARED = (ast.Global, ast.Nonlocal)
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


def rename(tree):
    """Give all that the program defines a meaningless name. A leading underscore stays."""
    nodes = list(ast.walk(tree))
    defined = [
        node.name
        for node in nodes
        if isinstance(node, (*_FUNCTIONS, ast.ClassDef, ast.MatchAs, ast.ExceptHandler))
    ]
    defined += [node.arg for node in nodes if isinstance(node, ast.arg)]
    stores = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
    defined += [getattr(node, "id", None) or getattr(node, "attr", None) for node in stores]
    old = [name for name in dict.fromkeys(defined) if name and not _KEPT.fullmatch(name)]
    new = {name: f"{'_' * name.startswith('_')}q{len(old) - place}" for place, name in enumerate(old)}
    for node in nodes:
        for field in ("id", "attr", "arg", "name"):
            if getattr(node, field, None) in new:
                setattr(node, field, new[getattr(node, field)])
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = new.get(node.value, node.value)
        if isinstance(node, _SHARED):
            node.names = [new.get(name, name) for name in node.names]


def _blocks(tree):
    return [
        block
        for node in ast.walk(tree)
        for field in ("body", "orelse", "finalbody")
        if isinstance(block := getattr(node, field, None), list)
    ]


def use_conditional_expressions(tree):
    """`if c: return a`, followed by `return b` in its `else` or after it, becomes `return a if c else b`."""
    for block in reversed(_blocks(tree)):
        for place in reversed(range(len(block))):
            match block[place : place + 2]:
                case [
                    ast.If(body=[ast.Return(ast.expr() as a)], orelse=[ast.Return(ast.expr() as b)]) as old,
                    *_,
                ]:
                    merged = 1
                case [
                    ast.If(body=[ast.Return(ast.expr() as a)], orelse=[]) as old,
                    ast.Return(ast.expr() as b),
                ]:
                    merged = 2
                case _:
                    continue
            choice = ast.copy_location(ast.IfExp(old.test, a, b), old)
            block[place : place + merged] = [ast.copy_location(ast.Return(choice), old)]


def route_through_locals(tree):
    """`f(n - 1)` becomes `step = n - 1; f(step)`, and `if n > 3` becomes `seen = n; if seen > 3`."""
    functions = {node.name for node in ast.walk(tree) if isinstance(node, _FUNCTIONS)}
    count = 0
    for block in _blocks(tree):
        for statement in list(block):
            if found := _first_evaluated(statement, functions):
                value, replace = found
                count += 1
                target, use = (ast.Name(f"local{count}", context) for context in (ast.Store(), ast.Load()))
                block.insert(block.index(statement), ast.Assign([target], value))
                for node in (block[block.index(statement) - 1], target, use):
                    ast.copy_location(node, value)
                replace(use)


def _first_evaluated(statement, functions):
    """A number that the statement works out first, and a function that puts another in its place."""
    match statement:
        case ast.If(test=ast.Compare(left=ast.Name() | ast.Attribute(), ops=[op]) as test) if not isinstance(
            op, ast.Is
        ):
            return test.left, lambda new: setattr(test, "left", new)
        case ast.Return(value=call) | ast.Expr(value=call) | ast.Assign(value=call):
            call = call.value if isinstance(call, ast.Await | ast.YieldFrom) else call
            match call:
                case ast.Call(
                    func=ast.Name(name) | ast.Attribute(attr=name), args=[ast.BinOp() as first, *_]
                ) if name in functions:
                    return first, lambda new: call.args.__setitem__(0, new)
    return None


def reformat(text):
    """Indent with tabs, add comments, break calls across lines and use CRLF. The tree stays the same."""
    lines = []
    for line in text.splitlines():
        code = line.lstrip(" ")
        indent = "\t" * ((len(line) - len(code)) // 4)
        lines += [f"{indent}# naïve", indent + re.sub(r"\((?!\))", "(  # (\r\n  ", code), ""]
    return "\r\n".join(lines)


REWRITES = {
    "conditional expressions": use_conditional_expressions,
    "locals": route_through_locals,
    "renaming": rename,
    "reformatting": None,
}


def rewritten(source, names):
    """The text after these rewrites, and for each place in it the line of the source that it came from."""
    tree = ast.parse(source)
    for name in names:
        if REWRITES[name]:
            REWRITES[name](tree)
    text = ast.unparse(tree) + "\n"
    text = reformat(text) if "reformatting" in names else text
    pairs = zip(ast.walk(ast.parse(text)), ast.walk(tree), strict=True)
    return text, {
        (new.lineno, new.col_offset + 1): old.lineno for new, old in pairs if hasattr(old, "lineno")
    }
