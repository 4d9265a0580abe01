"""The model, and its form as plain data.

    {"initial": "s", "final": ["f"], "guards": {"f": 2},
     "transitions": [{"from": "s", "to": "f", "update": 3, "push": "a"}]}

is `Model("s", ("f",), (Transition("s", "f", 3, push="a"),), {"f": 2})`. A `Model` checks itself when it is
made, and errors name the field as the file spells it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._numbers import format_integer


class ModelError(ValueError):
    """The model is malformed. The message names the field."""


@dataclass(frozen=True, slots=True)
class Transition:
    """A move that adds `update`, scaled by a factor in (0, 1], and may push or pop one symbol."""

    source: str
    target: str
    update: int = 0
    push: str | None = None
    pop: str | None = None


@dataclass(frozen=True)
class Model:
    """A continuous pushdown VASS with one counter. A state's guard is the least value allowed in it."""

    initial: str
    final: tuple[str, ...]
    transitions: tuple[Transition, ...]
    guards: Mapping[str, int] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        _check_name("initial", self.initial)
        for index, state in enumerate(_as_tuple("final", self.final)):
            _check_name(f"final[{index}]", state)
        for index, transition in enumerate(_as_tuple("transitions", self.transitions)):
            _check_transition(f"transitions[{index}]", transition)
        _check_guards(self.guards)
        # Own copies, so that the caller's later changes cannot undo the checks.
        object.__setattr__(self, "final", tuple(self.final))
        object.__setattr__(self, "transitions", tuple(self.transitions))
        object.__setattr__(self, "guards", dict(self.guards))

    @property
    def states(self) -> tuple[str, ...]:
        """Every state that the model names, the initial one first."""
        ends = (state for move in self.transitions for state in (move.source, move.target))
        return tuple(dict.fromkeys((self.initial, *ends, *self.final, *self.guards)))

    @classmethod
    def from_dict(cls, data: object) -> Model:
        """Read the contents of a model file. Raises `ModelError`."""
        fields = _as_object("model", data, ("initial", "final", "transitions"), ("guards",))
        transitions = tuple(
            _read_transition(f"transitions[{index}]", entry)
            for index, entry in enumerate(_as_tuple("transitions", fields["transitions"]))
        )
        return cls(fields["initial"], fields["final"], transitions, fields.get("guards", {}))

    def to_dict(self) -> dict[str, Any]:
        """The contents of this model's file, with defaults left out."""
        data: dict[str, Any] = {"initial": self.initial, "final": list(self.final)}
        if self.guards:
            data["guards"] = dict(self.guards)
        data["transitions"] = [_write_transition(transition) for transition in self.transitions]
        return data


def _read_transition(where: str, data: object) -> Transition:
    fields = _as_object(where, data, ("from", "to"), ("update", "push", "pop"))
    return Transition(
        fields["from"], fields["to"], fields.get("update", 0), fields.get("push"), fields.get("pop")
    )


def _write_transition(transition: Transition) -> dict[str, Any]:
    optional = {"update": transition.update or None, "push": transition.push, "pop": transition.pop}
    given = {key: value for key, value in optional.items() if value is not None}
    return {"from": transition.source, "to": transition.target, **given}


def _as_object(
    where: str, data: object, required: tuple[str, ...], optional: tuple[str, ...]
) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise _expected(where, "an object", data)
    for key in data:
        if key not in required and key not in optional:
            raise ModelError(f"{where}: unknown key {key!r} (the keys are {', '.join(required + optional)})")
    for key in required:
        if key not in data:
            raise ModelError(f"{where}: missing key {key!r}")
    return data


def _as_tuple(where: str, value: object) -> tuple[object, ...]:
    if not isinstance(value, (list, tuple)):
        raise _expected(where, "a list", value)
    return tuple(value)


def _check_transition(where: str, transition: object) -> None:
    if not isinstance(transition, Transition):
        raise _expected(where, "a Transition", transition)
    _check_name(f"{where}.from", transition.source)
    _check_name(f"{where}.to", transition.target)
    _check_integer(f"{where}.update", transition.update)
    if transition.push is not None:
        _check_name(f"{where}.push", transition.push)
    if transition.pop is not None:
        _check_name(f"{where}.pop", transition.pop)
        if transition.push is not None:
            raise ModelError(f"{where}: has both 'push' and 'pop'; split it into two transitions")


def _check_guards(guards: object) -> None:
    if not isinstance(guards, Mapping):
        raise _expected("guards", "an object", guards)
    for state, guard in guards.items():
        _check_name("a key of guards", state)
        _check_integer(f"guards[{state!r}]", guard)
        if guard < 0:
            raise _expected(f"guards[{state!r}]", "0 or more, as the counter is never negative", guard)


def _check_name(where: str, value: object) -> None:
    if not isinstance(value, str):
        raise _expected(where, "a string", value)


def _check_integer(where: str, value: object) -> None:
    if not isinstance(value, int) or isinstance(value, bool):
        raise _expected(where, "an integer", value)


def _expected(where: str, wanted: str, value: object) -> ModelError:
    match value:
        case None:
            found = "null"
        case bool():
            found = str(value).lower()
        case int():
            found = format_integer(value)
        case list() | tuple():
            found = "a list"
        case Mapping():
            found = "an object"
        case _:
            found = repr(value)
    return ModelError(f"{where}: expected {wanted}, got {found if len(found) <= 40 else found[:37] + '...'}")
