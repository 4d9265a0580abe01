"""Simple statements: those that hold no block."""

import ast
from collections.abc import Sequence

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected
from c1pvass_frontend.syntax.cst.expressions import DELETE, STORE, after, expression, identifier, optional
from c1pvass_frontend.syntax.cst.generics import build, type_alias
from c1pvass_frontend.syntax.cst.operators import AUGMENTED, operator

_BARE_KEYWORDS: dict[type, tuple[str, type[ast.stmt]]] = {
    cst.Pass: ("pass", ast.Pass),
    cst.Break: ("break", ast.Break),
    cst.Continue: ("continue", ast.Continue),
}


def simple_statement(cursor: Cursor, node: cst.BaseSmallStatement) -> ast.stmt:
    start = cursor.start()
    converted = cursor.place(_bare(cursor, node), start)
    cursor.accept(";")
    return converted


def _bare(cursor: Cursor, node: cst.BaseSmallStatement) -> ast.stmt:
    match node:
        case cst.Expr():
            return ast.Expr(expression(cursor, node.value))
        case cst.Assign():
            targets = []
            for each in node.targets:
                targets.append(expression(cursor, each.target, STORE))
                cursor.take("=")
            return ast.Assign(targets, expression(cursor, node.value), None)
        case cst.Return():
            cursor.take("return")
            return ast.Return(optional(cursor, "", node.value))
        case cst.AugAssign():
            target = expression(cursor, node.target, STORE)
            kind = operator(cursor, node.operator, AUGMENTED)
            return build(ast.AugAssign, target=target, op=kind, value=expression(cursor, node.value))
        case cst.AnnAssign():
            return build(
                ast.AnnAssign,
                target=expression(cursor, node.target, STORE),
                annotation=after(cursor, ":", node.annotation.annotation),
                value=optional(cursor, "=", node.value),
                simple=int(isinstance(node.target, cst.Name) and not node.target.lpar),
            )
        case cst.Raise():
            cursor.take("raise")
            error = optional(cursor, "", node.exc)
            return ast.Raise(error, after(cursor, "from", node.cause.item) if node.cause else None)
        case cst.Assert():
            return ast.Assert(after(cursor, "assert", node.test), optional(cursor, ",", node.msg))
        case cst.Pass() | cst.Break() | cst.Continue():
            keyword, statement = _BARE_KEYWORDS[type(node)]
            cursor.take(keyword)
            return statement()
        case cst.Del():
            target = after(cursor, "del", node.target, DELETE)
            return ast.Delete(
                target.elts if isinstance(target, ast.Tuple) and not node.target.lpar else [target]
            )
        case cst.Global():
            return ast.Global(_declared(cursor, "global", node.names))
        case cst.Nonlocal():
            return ast.Nonlocal(_declared(cursor, "nonlocal", node.names))
        case cst.TypeAlias():
            return type_alias(cursor, node)
        case cst.Import() | cst.LazyImport():
            cursor.met_recent_syntax |= cursor.accept("lazy")
            return ast.Import(_imported(cursor, node.names))
        case cst.ImportFrom() | cst.LazyImportFrom():
            cursor.met_recent_syntax |= cursor.accept("lazy")
            cursor.take("from", *"." * len(node.relative))
            module = _dotted_name(cursor, node.module) if node.module else None
            return ast.ImportFrom(module, _imported(cursor, node.names), len(node.relative))
    raise Rejected(f"unknown statement {type(node).__name__}")


def alias(cursor: Cursor, node: cst.AsName | None) -> str | None:
    """The name after `as`, in an import or an `except` clause."""
    if node is None:
        return None
    cursor.take("as")
    return _dotted_name(cursor, node.name)


def _declared(cursor: Cursor, keyword: str, nodes: Sequence[cst.NameItem]) -> list[str]:
    cursor.take(keyword)
    names = []
    for node in nodes:
        names.append(identifier(cursor, node.name))
        cursor.accept(",")
    return names


def _imported(cursor: Cursor, nodes: Sequence[cst.ImportAlias] | cst.ImportStar) -> list[ast.alias]:
    cursor.take("import")
    if isinstance(nodes, cst.ImportStar):
        cursor.take("*")
        return [cursor.place(ast.alias("*", None), cursor.end - 1)]
    parenthesised = cursor.accept("(")
    names = []
    for node in nodes:
        start = cursor.start()
        names.append(
            cursor.place(ast.alias(_dotted_name(cursor, node.name), alias(cursor, node.asname)), start)
        )
        cursor.accept(",")
    if parenthesised:
        cursor.take(")")
    return names


def _dotted_name(cursor: Cursor, node: cst.BaseExpression) -> str:
    if isinstance(node, cst.Attribute):
        package = _dotted_name(cursor, node.value)
        cursor.take(".")
        return f"{package}.{identifier(cursor, node.attr)}"
    if isinstance(node, cst.Name):
        return identifier(cursor, node)
    raise Rejected("expected a name")
