"""Files whose syntax is newer than the running Python.

Each piece that only LibCST can parse is swapped for a stand-in that covers the same lines:

    def first[T](items: list[T]):    ->    def _()                     :
        return t"{items[0]}"                   (                  )

`ast` parses the result, and LibCST's nodes are grafted onto the stand-ins. Handing LibCST the
whole file would be simpler, but it is ten times slower, rejects some valid code, accepts some
invalid code, misplaces errors, and crashes the process on a long `elif` chain.
"""

import ast

from c1pvass_frontend.syntax.native import parse_natively
from c1pvass_frontend.syntax.pieces import Piece, pieces
from c1pvass_frontend.syntax.tokens import rough_depth

_MAX_ROUGH_DEPTH = 1_000
"""Well below the depth at which LibCST's parser overflows the C stack."""

# The shortest header of each kind that can hold newer syntax.
_STAND_INS = {
    **{kind: f"{kind} _" for kind in ("class", "if", "elif", "while", "with", "async with", "match", "case")},
    **{kind: f"{kind} _" for kind in ("except", "except *")},
    **{kind: f"{kind} _()" for kind in ("def", "async def")},
    **{kind: f"{kind} _ in _" for kind in ("for", "async for")},
}

_BLOCKS = ("body", "orelse", "finalbody", "decorator_list")
_OUTSIDE_HEADER = (*_BLOCKS, "cases")

_Place = tuple[type[ast.AST], int]
"""A stand-in is known by its class and its line."""


class Patched:
    """A text with stand-ins for its newer syntax, up to the first piece that no parser accepts."""

    def __init__(self, text: str) -> None:
        self._replacements: dict[_Place, list[ast.AST]] = {}
        self._headers: dict[_Place, ast.AST] = {}
        parts = []
        copied = 0
        for piece in pieces(text):
            if piece.kind in ("else", "try", "finally") or not _is_rejected_natively(piece):
                continue
            if not (nodes := _parse_newer(piece)):
                break
            if piece.kind in _STAND_INS:
                self._headers[type(nodes[0]), piece.line] = nodes[0]
            else:
                self._replacements[ast.Tuple if piece.kind == "@" else ast.Expr, piece.line] = nodes
            parts += [text[copied : piece.start], _stand_in(piece)]
            copied = piece.start + len(piece.text)
        self.text = "".join([*parts, text[copied:]])

    def graft(self, tree: ast.Module) -> ast.Module:
        """Turn the tree of the patched text into that of the original."""
        for node in list(ast.walk(tree)):
            if header := self._headers.get(_place(node)):
                vars(node).update(
                    field for field in ast.iter_fields(header) if field[0] not in _OUTSIDE_HEADER
                )
            for name in _BLOCKS:
                if isinstance(block := getattr(node, name, None), list):
                    block[:] = [new for old in block for new in self._replacements.get(_place(old), [old])]
        return tree


def _place(node: ast.AST) -> _Place:
    return type(node), getattr(node.pattern if isinstance(node, ast.match_case) else node, "lineno", 0)


def _in_context(piece: Piece) -> tuple[str, int]:
    """A program that has the piece at its own offset, and the line of the file on which it would start."""
    indent = " " * piece.offset
    before = ["match _:" if piece.kind == "case" else "if _:"] if indent else []
    if piece.kind == "elif":
        before.append(f"{indent}if _: pass")
    elif piece.kind.startswith("except"):
        before.append(f"{indent}try: pass")
    endings = {"": "", "@": f"\n{indent}def _(): pass", "match": f"\n{indent} case _: pass"}
    program = "\n".join([*before, indent + piece.text + endings.get(piece.kind, " pass")])
    return program, piece.line - len(before)


def _is_rejected_natively(piece: Piece) -> bool:
    try:
        parse_natively(_in_context(piece)[0])
    except SyntaxError:
        return True
    return False


def _parse_newer(piece: Piece) -> list[ast.AST]:
    """The nodes of a piece, if it is valid in a newer Python; otherwise none."""
    from c1pvass_frontend.syntax import cst

    if rough_depth(piece.text) > _MAX_ROUGH_DEPTH:
        return []
    try:
        body, has_recent_syntax = cst.parse(*_in_context(piece))
    except cst.Rejected:
        return []
    if not has_recent_syntax:
        return []  # LibCST has let a plain mistake pass.
    if piece.offset and isinstance(body[0], ast.If):
        body = body[0].body
    match piece.kind, body[0]:
        case (
            ("@", ast.FunctionDef(decorator_list=[node]))
            | ("elif", ast.If(orelse=[node]))
            | ("case", ast.Match(cases=[node]))
            | (_, ast.Try(handlers=[node]) | ast.TryStar(handlers=[node]))
        ):
            return [node]
    return [*body]


def _stand_in(piece: Piece) -> str:
    """Old syntax of the same kind, which ends on the same line and at the same offset."""
    opening, closing = (_STAND_INS[piece.kind], ":") if piece.kind in _STAND_INS else (f"{piece.kind}(", ")")
    *earlier_lines, last_line = piece.text.split("\n")
    width = len(last_line.encode())
    if earlier_lines:
        return opening + "\\\n" * len(earlier_lines) + closing.rjust(width)
    return opening + closing.rjust(width - len(opening))
