"""Flattening nested settings into dotted keys."""

from collections.abc import Mapping


def flatten(data: Mapping, prefix: str = "", nesting: int = 0) -> dict:
    if nesting > 10:
        raise ValueError(f"settings nest too deeply at {prefix}")
    flat = {}
    for key, value in data.items():
        name = f"{prefix}.{key}" if prefix else key
        if not isinstance(value, Mapping):
            flat[name] = value
            continue
        flat.update(flatten(value, prefix=name, nesting=nesting + 1))
    return flat
