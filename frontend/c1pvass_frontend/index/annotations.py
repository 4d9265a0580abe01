"""What an annotation says about whether a value is an integer."""

import ast

INTEGER_TYPES = {"int", "Integral", "NonNegativeInt", "PositiveInt", "StrictInt", "conint"}
_OTHER_TYPES = {
    "float", "complex", "str", "bytes", "bool", "list", "dict", "tuple", "set", "Decimal", "Fraction",
}  # fmt: skip
_WRAPPERS = {"Optional", "Union", "Annotated", "Final", "ClassVar"}


def declares_integer(annotation: ast.expr) -> bool | None:
    """`None` if it does not tell."""
    found = words(annotation)
    generics = (each for each in ast.walk(annotation) if isinstance(each, ast.Subscript))
    containers = [each for each in generics if not words(each.value) & _WRAPPERS]
    if any(words(each) & INTEGER_TYPES for each in containers):
        return False
    if found & _OTHER_TYPES and ("float" in found or containers or not found & INTEGER_TYPES):
        return False
    return bool(found & INTEGER_TYPES) or None


def allows_none(annotation: ast.expr | None) -> bool:
    written = ast.unparse(annotation) if annotation else ""
    return "None" in written or "Optional" in written


def words(node: ast.expr) -> set[str]:
    """The names of the types in it."""
    match node:
        case ast.Subscript(value=value, slice=ast.Tuple(elts=[first, *_])) if "Annotated" in words(value):
            node = first
    found = set()
    for each in ast.walk(node):
        match each:
            case ast.Name(id=word) | ast.Attribute(attr=word) | ast.Constant(value=str(word)):
                found.update(word.replace("|", " ").split())
    return found
