"""Changed copies of frozen dataclasses."""

from typing import Any, TypeVar

Frozen = TypeVar("Frozen")


def changed(value: Frozen, **fields: Any) -> Frozen:
    """As `dataclasses.replace`, at about half the cost. Lowering does this for every instruction."""
    copy = object.__new__(type(value))
    vars(copy).update(vars(value), **fields)
    if len(vars(copy)) != len(vars(value)):
        raise TypeError(f"{type(value).__name__} has no field {min(fields.keys() - vars(value))}")
    return copy
