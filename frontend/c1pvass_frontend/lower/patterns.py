"""What the names in a `match` pattern get of its subject."""

import ast
from collections.abc import Iterator

from c1pvass_frontend.calls.hierarchy import bases_of
from c1pvass_frontend.calls.library import BUILTINS
from c1pvass_frontend.calls.meanings import Class
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Scope
from c1pvass_frontend.index.terms import last_name
from c1pvass_frontend.lower.builder import Frame
from c1pvass_frontend.lower.forms import Forms, formed, item_of
from c1pvass_frontend.program.expressions import Expr, opaque


def captures(forms: Forms, frame: Frame, pattern: ast.pattern, subject: Expr) -> Iterator[tuple[str, Expr]]:
    inner: list[tuple[ast.pattern, Expr]] = []
    match pattern:
        case ast.MatchAs(pattern=only, name=name):
            inner = [(only, subject)] if only else []
            yield from [(name, subject)] if name else []
        case ast.MatchOr(patterns=options):
            found = [dict(captures(forms, frame, each, subject)) for each in options]
            for name, value in found[0].items():
                yield name, value if all(each.get(name) == value for each in found) else opaque(subject)
        case ast.MatchSequence(patterns=parts) | ast.MatchMapping(patterns=parts):
            inner = [(each, item_of(subject)) for each in parts]
            rests = [
                getattr(pattern, "rest", None),
                *(each.name for each in parts if isinstance(each, ast.MatchStar)),
            ]
            yield from ((each, formed("copy", subject, name="all")) for each in rests if each)
        case ast.MatchClass(cls=cls, patterns=placed, kwd_attrs=words, kwd_patterns=named):
            inner = [
                (each, item_of(subject) if _has_fields(frame, cls) else opaque(subject)) for each in placed
            ]
            for word, each in zip(words, named, strict=True):
                read = ast.copy_location(ast.Attribute(ast.Constant(...), word, ast.Load()), each)
                inner.append((each, item_of(subject) if forms.is_a_part(read) else opaque(subject)))
    for each, value in inner:
        yield from captures(forms, frame, each, value)


def _has_fields(frame: Frame, node: ast.expr) -> bool:
    """Whether the patterns that a class is given by place are for plain attributes. With a builtin class or
    one of its heirs, such a pattern is for the subject itself.
    """
    match frame.names.everywhere.meanings(frame.scope, node):
        case [Class(scope=cls)]:
            lineage = frame.names.classes.lineage(cls)
            is_declared = any(each.annotations or "__match_args__" in each.bindings for each in lineage)
            is_computed = any(
                each.module.properties and "__match_args__" in each.bindings for each in lineage
            )
            return is_declared and not is_computed and not _inherits_a_builtin(lineage)
    return (external_name(frame.scope, node) or "").startswith("ast.")


def _inherits_a_builtin(lineage: list[Scope]) -> bool:
    return any(last_name(base) in BUILTINS - {"object"} for each in lineage for base in bases_of(each))
