"""Models as JSON text, with integers of any size."""

from __future__ import annotations

import os

from ._memory import collector_paused
from ._model import Model, ModelError
from ._numbers import format_integer, parse_integer


def load(path: str | os.PathLike[str]) -> Model:
    """Read a model file. Raises `OSError` if it cannot be read and `ModelError` if it is malformed."""
    with open(path, "rb") as file:
        return parse(file.read())


@collector_paused()
def parse(content: bytes) -> Model:
    import json

    try:
        # Given bytes, `json` detects a byte-order mark by itself.
        data = json.loads(content, parse_int=parse_integer, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        raise ModelError(f"not JSON: {error.msg} (line {error.lineno}, column {error.colno})") from None
    except UnicodeDecodeError as error:
        raise ModelError(f"not {error.encoding.upper()} text: bad byte at offset {error.start}") from None
    except RecursionError:
        raise ModelError("not a model: the JSON is nested too deeply") from None
    return Model.from_dict(data)


def dumps(model: Model) -> str:
    """The text of a model file, one transition to a line. Unlike `json.dumps`, it takes any integer."""
    data = model.to_dict()
    transitions = ",".join(f"\n    {to_json(transition)}" for transition in data.pop("transitions"))
    fields = "".join(f'  "{key}": {to_json(value)},\n' for key, value in data.items())
    return f'{{\n{fields}  "transitions": [{transitions}\n  ]\n}}\n'


def to_json(value: object) -> str:
    """`json.dumps` without its limit on digits."""
    import json

    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {to_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(to_json, value)) + "]"
    if isinstance(value, int) and not isinstance(value, bool):
        return format_integer(value)
    return json.dumps(value)


def _without_duplicates(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise ModelError(f"key {key!r} appears twice in one object")
        fields[key] = value
    return fields
