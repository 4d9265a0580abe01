"""LibCST's operators, each with its spelling and its `ast` counterpart."""

import ast
from collections.abc import Mapping
from typing import TypeVar

import libcst as cst

from c1pvass_frontend.syntax.cst.cursor import Cursor

_Operator = TypeVar("_Operator")

BINARY: dict[type, tuple[str, ast.operator]] = {
    cst.Add: ("+", ast.Add()),
    cst.Subtract: ("-", ast.Sub()),
    cst.Multiply: ("*", ast.Mult()),
    cst.MatrixMultiply: ("@", ast.MatMult()),
    cst.Divide: ("/", ast.Div()),
    cst.FloorDivide: ("//", ast.FloorDiv()),
    cst.Modulo: ("%", ast.Mod()),
    cst.Power: ("**", ast.Pow()),
    cst.LeftShift: ("<<", ast.LShift()),
    cst.RightShift: (">>", ast.RShift()),
    cst.BitAnd: ("&", ast.BitAnd()),
    cst.BitOr: ("|", ast.BitOr()),
    cst.BitXor: ("^", ast.BitXor()),
}

AUGMENTED: dict[type, tuple[str, ast.operator]] = {
    getattr(cst, f"{kind.__name__}Assign"): (f"{spelling}=", counterpart)
    for kind, (spelling, counterpart) in BINARY.items()
}

UNARY: dict[type, tuple[str, ast.unaryop]] = {
    cst.Plus: ("+", ast.UAdd()),
    cst.Minus: ("-", ast.USub()),
    cst.BitInvert: ("~", ast.Invert()),
    cst.Not: ("not", ast.Not()),
}

BOOLEAN: dict[type, tuple[str, ast.boolop]] = {
    cst.And: ("and", ast.And()),
    cst.Or: ("or", ast.Or()),
}

COMPARISON: dict[type, tuple[str, ast.cmpop]] = {
    cst.Equal: ("==", ast.Eq()),
    cst.NotEqual: ("!=", ast.NotEq()),
    cst.LessThan: ("<", ast.Lt()),
    cst.LessThanEqual: ("<=", ast.LtE()),
    cst.GreaterThan: (">", ast.Gt()),
    cst.GreaterThanEqual: (">=", ast.GtE()),
    cst.Is: ("is", ast.Is()),
    cst.IsNot: ("is not", ast.IsNot()),
    cst.In: ("in", ast.In()),
    cst.NotIn: ("not in", ast.NotIn()),
}


def operator(cursor: Cursor, node: cst.CSTNode, table: Mapping[type, tuple[str, _Operator]]) -> _Operator:
    spelling, counterpart = table[type(node)]
    cursor.take(*spelling.split())
    return counterpart
