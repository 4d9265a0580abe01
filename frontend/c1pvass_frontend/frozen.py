"""Changed copies of frozen dataclasses."""

from typing import Any, TypeVar

Frozen = TypeVar("Frozen")


def changed(value: Frozen, **fields: Any) -> Frozen:
    """As `dataclasses.replace`, at a fifth of the cost. Lowering does this for every instruction."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **fields)
    return copy
