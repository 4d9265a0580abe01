"""What is known of a string that is built from literals, as the name for `getattr` often is."""

import ast

from c1pvass_frontend.calls.meanings import Text


def text_of(node: ast.expr) -> Text | None:
    """`None` if it need not be a string."""
    match node:
        case ast.Constant(value=str(text)):
            return Text(text, whole=True)
        case ast.BinOp(left=ast.Constant(value=str(text)), op=ast.Mod()):
            return Text(text.partition("%")[0], text.rpartition("%")[2][1:] if "%(" not in text else "")
        case ast.Call(func=ast.Attribute(value=ast.Constant(value=str(text)), attr="format")):
            return Text(text.partition("{")[0], text.rpartition("}")[2])
        case ast.JoinedStr(values=parts):
            return Text(_literal(parts[0]), _literal(parts[-1])) if len(parts) > 1 else Text()
        case ast.BinOp(left=first, op=ast.Add(), right=last):
            while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Add):
                first = first.left
            prefix, suffix = _literal(first), _literal(last)
            return Text(prefix, suffix) if prefix or suffix else None
    return None


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
