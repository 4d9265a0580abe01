"""Expressions. Every function here converts its node's children in source order: see `cursor`."""

import ast
import unicodedata
from collections.abc import Sequence

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor, Rejected
from c1pvass_frontend.syntax.cst.operators import BINARY, BOOLEAN, COMPARISON, UNARY, operator
from c1pvass_frontend.syntax.cst.strings import string

LOAD, STORE, DELETE = ast.Load(), ast.Store(), ast.Del()

_SINGLETONS = {"None": None, "True": True, "False": False}


def expression(cursor: Cursor, node: cst.BaseExpression, context: ast.expr_context = LOAD) -> ast.expr:
    """Parentheses lie outside a node's position, except the innermost pair of a tuple or a generator."""
    own = 1 if node.lpar and type(node) in (cst.Tuple, cst.GeneratorExp) else 0
    grouping = len(node.lpar) - own
    cursor.take(*"(" * grouping)
    start = cursor.start()
    cursor.take(*"(" * own)
    converted = _bare(cursor, node, context)
    cursor.take(*")" * own)
    cursor.place(converted, start)
    cursor.take(*")" * grouping)
    return converted


def after(cursor: Cursor, token: str, node: cst.BaseExpression, context: ast.expr_context = LOAD) -> ast.expr:
    """A token, then an expression."""
    cursor.take(token)
    return expression(cursor, node, context)


def optional(cursor: Cursor, token: str, node: cst.BaseExpression | None) -> ast.expr | None:
    """A token, then an expression; or neither."""
    return None if node is None else after(cursor, token, node)


def identifier(cursor: Cursor, node: cst.Name) -> str:
    cursor.take(node.value)
    return node.value if node.value.isascii() else unicodedata.normalize("NFKC", node.value)


def arguments(cursor: Cursor, nodes: Sequence[cst.Arg]) -> tuple[list[ast.expr], list[ast.keyword]]:
    """What stands between the parentheses of a call or a class definition."""
    positional: list[ast.expr] = []
    keywords: list[ast.keyword] = []
    for node in nodes:
        start = cursor.start()
        if node.keyword:
            keyword = ast.keyword(identifier(cursor, node.keyword), after(cursor, "=", node.value))
            keywords.append(cursor.place(keyword, start))
        elif node.star == "**":
            keywords.append(cursor.place(ast.keyword(None, after(cursor, "**", node.value)), start))
        elif node.star == "*":
            positional.append(cursor.place(ast.Starred(after(cursor, "*", node.value), LOAD), start))
        else:
            positional.append(expression(cursor, node.value))
        cursor.accept(",")
    return positional, keywords


def parameters(cursor: Cursor, node: cst.Parameters) -> ast.arguments:
    positional_only = [_parameter(cursor, each) for each in node.posonly_params]
    _marker(cursor, "/")
    ordinary = [_parameter(cursor, each) for each in node.params]
    variadic = None
    if isinstance(node.star_arg, cst.Param):
        cursor.take("*")
        variadic, _ = _parameter(cursor, node.star_arg)
    elif node.kwonly_params:
        _marker(cursor, "*")
    keyword_only = [_parameter(cursor, each) for each in node.kwonly_params]
    keywords = None
    if node.star_kwarg:
        cursor.take("**")
        keywords, _ = _parameter(cursor, node.star_kwarg)
    return ast.arguments(
        posonlyargs=[name for name, _ in positional_only],
        args=[name for name, _ in ordinary],
        vararg=variadic,
        kwonlyargs=[name for name, _ in keyword_only],
        kw_defaults=[default for _, default in keyword_only],
        kwarg=keywords,
        defaults=[default for _, default in positional_only + ordinary if default],
    )


def _marker(cursor: Cursor, token: str) -> None:
    if cursor.accept(token):
        cursor.accept(",")


def _parameter(cursor: Cursor, node: cst.Param) -> tuple[ast.arg, ast.expr | None]:
    start = cursor.start()
    name = identifier(cursor, node.name)
    annotation = after(cursor, ":", node.annotation.annotation) if node.annotation else None
    parameter = cursor.place(ast.arg(name, annotation, None), start)
    default = optional(cursor, "=", node.default)
    cursor.accept(",")
    return parameter, default


def _bare(cursor: Cursor, node: cst.BaseExpression, context: ast.expr_context) -> ast.expr:
    """An expression without its parentheses or position. The commonest kinds come first."""
    match node:
        case cst.Name():
            name = identifier(cursor, node)
            if node.value in _SINGLETONS:
                return ast.Constant(_SINGLETONS[name], None)
            return ast.Name(name, context)
        case cst.Attribute():
            owner = expression(cursor, node.value)
            cursor.take(".")
            return ast.Attribute(owner, identifier(cursor, node.attr), context)
        case cst.Call():
            return _call(cursor, node)
        case cst.Integer() | cst.Float() | cst.Imaginary():
            cursor.take(node.value)
            return ast.Constant(node.evaluated_value, None)
        case cst.BaseString():
            return string(cursor, node, expression)
        case cst.BinaryOperation():
            left = expression(cursor, node.left)
            return ast.BinOp(left, operator(cursor, node.operator, BINARY), expression(cursor, node.right))
        case cst.Comparison():
            comparison = ast.Compare(expression(cursor, node.left), [], [])
            for link in node.comparisons:
                comparison.ops.append(operator(cursor, link.operator, COMPARISON))
                comparison.comparators.append(expression(cursor, link.comparator))
            return comparison
        case cst.Subscript():
            return ast.Subscript(expression(cursor, node.value), _subscript(cursor, node.slice), context)
        case cst.Tuple():
            return ast.Tuple(_elements(cursor, "", node.elements, "", context), context)
        case cst.List():
            return ast.List(_elements(cursor, "[", node.elements, "]", context), context)
        case cst.Set():
            return ast.Set(_elements(cursor, "{", node.elements, "}", context))
        case cst.Dict():
            return _dictionary(cursor, node)
        case cst.UnaryOperation():
            return ast.UnaryOp(operator(cursor, node.operator, UNARY), expression(cursor, node.expression))
        case cst.BooleanOperation():
            return _boolean(cursor, node)
        case cst.IfExp():
            body = expression(cursor, node.body)
            return ast.IfExp(after(cursor, "if", node.test), body, after(cursor, "else", node.orelse))
        case cst.BaseComp():
            return _comprehension(cursor, node)
        case cst.Lambda():
            cursor.take("lambda")
            return ast.Lambda(parameters(cursor, node.params), after(cursor, ":", node.body))
        case cst.StarredElement():
            return ast.Starred(after(cursor, "*", node.value, context), context)
        case cst.NamedExpr() if isinstance(target := expression(cursor, node.target, STORE), ast.Name):
            return ast.NamedExpr(target, after(cursor, ":=", node.value))
        case cst.Await():
            return ast.Await(after(cursor, "await", node.expression))
        case cst.Yield():
            cursor.take("yield")
            if isinstance(node.value, cst.From):
                return ast.YieldFrom(after(cursor, "from", node.value.item))
            return ast.Yield(optional(cursor, "", node.value))
        case cst.Ellipsis():
            cursor.take("...")
            return ast.Constant(..., None)
    raise Rejected(f"unknown expression {type(node).__name__}")


def _call(cursor: Cursor, node: cst.Call) -> ast.Call:
    callee = expression(cursor, node.func)
    opening = cursor.start()
    cursor.take("(")
    positional, keywords = arguments(cursor, node.args)
    cursor.take(")")
    match node.args:
        case [cst.Arg(value=cst.GeneratorExp(lpar=[]))]:  # It borrows the call's parentheses.
            cursor.place(positional[0], opening)
    return ast.Call(callee, positional, keywords)


def _boolean(cursor: Cursor, node: cst.BooleanOperation) -> ast.BoolOp:
    """LibCST nests `a or b or c` to the left, where `ast` has one node."""
    chain = [node]
    while isinstance(left := chain[-1].left, cst.BooleanOperation):
        if left.lpar or type(left.operator) is not type(node.operator):
            break
        chain.append(left)
    values = [expression(cursor, left)]
    for link in reversed(chain):
        kind = operator(cursor, link.operator, BOOLEAN)
        values.append(expression(cursor, link.right))
    return ast.BoolOp(kind, values)


def _elements(
    cursor: Cursor, opening: str, nodes: Sequence[cst.BaseElement], closing: str, context: ast.expr_context
) -> list[ast.expr]:
    cursor.take(*opening)
    elements = []
    for node in nodes:
        elements.append(
            expression(cursor, node if isinstance(node, cst.StarredElement) else node.value, context)
        )
        cursor.accept(",")
    cursor.take(*closing)
    return elements


def _dictionary(cursor: Cursor, node: cst.Dict) -> ast.Dict:
    dictionary = ast.Dict([], [])
    cursor.take("{")
    for element in node.elements:
        key = expression(cursor, element.key) if isinstance(element, cst.DictElement) else None
        dictionary.keys.append(key)
        dictionary.values.append(after(cursor, ":" if key else "**", element.value))
        cursor.accept(",")
    cursor.take("}")
    return dictionary


def _subscript(cursor: Cursor, nodes: Sequence[cst.SubscriptElement]) -> ast.expr:
    cursor.take("[")
    start = cursor.start()
    items = []
    is_tuple = False
    for node in nodes:
        items.append(_subscript_item(cursor, node.slice))
        is_tuple |= cursor.accept(",") or isinstance(items[-1], ast.Starred)
    index = cursor.place(ast.Tuple(items, LOAD), start) if is_tuple else items[0]
    cursor.take("]")
    return index


def _subscript_item(cursor: Cursor, node: cst.BaseSlice) -> ast.expr:
    start = cursor.start()
    match node:
        case cst.Index(star=None):
            return expression(cursor, node.value)
        case cst.Index():
            return cursor.place(ast.Starred(after(cursor, "*", node.value), LOAD), start)
        case cst.Slice():
            lower = optional(cursor, "", node.lower)
            cursor.take(":")
            upper = optional(cursor, "", node.upper)
            cursor.accept(":")
            return cursor.place(ast.Slice(lower, upper, optional(cursor, "", node.step)), start)
    raise Rejected(f"unknown subscript {type(node).__name__}")


def _comprehension(cursor: Cursor, node: cst.BaseComp) -> ast.expr:
    if isinstance(node, cst.BaseSimpleComp) and isinstance(node.elt, cst.StarredElement):
        cursor.met_recent_syntax = True
    match node:
        case cst.GeneratorExp():
            return ast.GeneratorExp(expression(cursor, node.elt), _clauses(cursor, node.for_in, ""))
        case cst.ListComp():
            return ast.ListComp(after(cursor, "[", node.elt), _clauses(cursor, node.for_in, "]"))
        case cst.SetComp():
            return ast.SetComp(after(cursor, "{", node.elt), _clauses(cursor, node.for_in, "}"))
        case cst.DictComp():
            key, value = after(cursor, "{", node.key), after(cursor, ":", node.value)
            return ast.DictComp(key, value, _clauses(cursor, node.for_in, "}"))
        case cst.StarredDictComp():  # `{**each for ...}` evaluates what `{each: None for ...}` does.
            cursor.met_recent_syntax = True
            cursor.take("{")
            key = after(cursor, "**", node.value)
            value = cursor.place(ast.Constant(None, None), cursor.end)
            return ast.DictComp(key, value, _clauses(cursor, node.for_in, "}"))
    raise Rejected(f"unknown comprehension {type(node).__name__}")


def _clauses(cursor: Cursor, node: cst.CompFor | None, closing: str) -> list[ast.comprehension]:
    clauses = []
    while node:
        is_async = int(cursor.accept("async"))
        target, values = after(cursor, "for", node.target, STORE), after(cursor, "in", node.iter)
        conditions = [after(cursor, "if", each.test) for each in node.ifs]
        clauses.append(ast.comprehension(target, values, conditions, is_async))
        node = node.inner_for_in
    cursor.take(*closing)
    return clauses
