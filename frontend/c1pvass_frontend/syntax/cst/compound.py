"""Blocks, and the statements that hold them."""

import ast
from collections.abc import Sequence

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected
from c1pvass_frontend.syntax.cst.expressions import (
    STORE,
    after,
    arguments,
    expression,
    identifier,
    optional,
    parameters,
)
from c1pvass_frontend.syntax.cst.generics import build, type_parameters
from c1pvass_frontend.syntax.cst.patterns import pattern
from c1pvass_frontend.syntax.cst.simple import alias, simple_statement


def statements(cursor: Cursor, nodes: Sequence[cst.BaseStatement | cst.BaseSmallStatement]) -> list[ast.stmt]:
    converted: list[ast.stmt] = []
    for node in nodes:
        if isinstance(node, cst.SimpleStatementLine):
            converted += statements(cursor, node.body)
        elif isinstance(node, cst.BaseSmallStatement):
            converted.append(simple_statement(cursor, node))
        elif isinstance(node, cst.FunctionDef | cst.ClassDef):
            decorators = [after(cursor, "@", each.decorator) for each in node.decorators]
            start = cursor.start()  # A definition's position leaves out its decorators.
            converted.append(cursor.place(_definition(cursor, node, decorators), start))
        else:
            start = cursor.start()
            converted.append(cursor.place(_control_flow(cursor, node), start))
    return converted


def _block(cursor: Cursor, node: cst.BaseSuite) -> list[ast.stmt]:
    cursor.take(":")
    return statements(cursor, node.body)


def _clause(cursor: Cursor, keyword: str, node: cst.Else | cst.Finally | None) -> list[ast.stmt]:
    if node is None:
        return []
    cursor.take(keyword)
    return _block(cursor, node.body)


def _definition(cursor: Cursor, node: cst.FunctionDef | cst.ClassDef, decorators: list[ast.expr]) -> ast.stmt:
    is_async = cursor.accept("async")
    cursor.take("class" if isinstance(node, cst.ClassDef) else "def")
    header: dict[str, object] = {
        "decorator_list": decorators,
        "name": identifier(cursor, node.name),
        "type_params": type_parameters(cursor, node.type_parameters),
    }
    parenthesised = cursor.accept("(")
    if isinstance(node, cst.ClassDef):
        bases, keywords = arguments(cursor, [*node.bases, *node.keywords])
        cursor.take(*")" * parenthesised)
        return build(ast.ClassDef, **header, bases=bases, keywords=keywords, body=_block(cursor, node.body))
    signature = parameters(cursor, node.params)
    cursor.take(")")
    returns = after(cursor, "->", node.returns.annotation) if node.returns else None
    kind: type[ast.stmt] = ast.AsyncFunctionDef if is_async else ast.FunctionDef
    return build(kind, **header, args=signature, returns=returns, body=_block(cursor, node.body))


def _control_flow(cursor: Cursor, node: cst.BaseStatement) -> ast.stmt:
    is_async = cursor.accept("async")
    match node:
        case cst.If():
            return _branch(cursor, "if", node)
        case cst.For():
            target, values = after(cursor, "for", node.target, STORE), after(cursor, "in", node.iter)
            body, otherwise = _block(cursor, node.body), _clause(cursor, "else", node.orelse)
            return (ast.AsyncFor if is_async else ast.For)(target, values, body, otherwise, None)
        case cst.While():
            test = after(cursor, "while", node.test)
            return ast.While(test, _block(cursor, node.body), _clause(cursor, "else", node.orelse))
        case cst.With():
            items = _with_items(cursor, node)
            return (ast.AsyncWith if is_async else ast.With)(items, _block(cursor, node.body), None)
        case cst.Try() | cst.TryStar():
            cursor.take("try")
            return (ast.Try if isinstance(node, cst.Try) else ast.TryStar)(
                _block(cursor, node.body),
                [_handler(cursor, each) for each in node.handlers],
                _clause(cursor, "else", node.orelse),
                _clause(cursor, "finally", node.finalbody),
            )
        case cst.Match():
            subject = after(cursor, "match", node.subject)
            cursor.take(":")
            return ast.Match(subject, [_case(cursor, each) for each in node.cases])
    raise Rejected(f"unknown statement {type(node).__name__}")


def _branch(cursor: Cursor, keyword: str, node: cst.If) -> ast.If:
    start = cursor.start()
    test, body = after(cursor, keyword, node.test), _block(cursor, node.body)
    if isinstance(node.orelse, cst.If):
        return cursor.place(ast.If(test, body, [_branch(cursor, "elif", node.orelse)]), start)
    return cursor.place(ast.If(test, body, _clause(cursor, "else", node.orelse)), start)


def _with_items(cursor: Cursor, node: cst.With) -> list[ast.withitem]:
    parenthesised = isinstance(node.lpar, cst.LeftParen)
    cursor.take("with", *"(" * parenthesised)
    items = []
    for item in node.items:
        manager = expression(cursor, item.item)
        items.append(
            ast.withitem(manager, after(cursor, "as", item.asname.name, STORE) if item.asname else None)
        )
        cursor.accept(",")
    cursor.take(*")" * parenthesised)
    return items


def _handler(cursor: Cursor, node: cst.ExceptHandler | cst.ExceptStarHandler) -> ast.ExceptHandler:
    start = cursor.start()
    cursor.take("except")
    cursor.accept("*")
    if isinstance(node.type, cst.Tuple) and not node.type.lpar:
        cursor.met_recent_syntax = True
    caught, name = optional(cursor, "", node.type), alias(cursor, node.name)
    return cursor.place(ast.ExceptHandler(caught, name, _block(cursor, node.body)), start)


def _case(cursor: Cursor, node: cst.MatchCase) -> ast.match_case:
    cursor.take("case")
    matched, guard = pattern(cursor, node.pattern), optional(cursor, "if", node.guard)
    return ast.match_case(matched, guard, _block(cursor, node.body))
