"""JSON output with project-wide defaults."""

from typing import Any


def _fallback(value: Any) -> Any:
    if hasattr(value, "isoformat"):
        return value.isoformat()
    return str(value)


def dumps(payload: Any, **kwargs: Any) -> str:
    """Serialise payload in a stable key order."""
    kwargs.setdefault("default", _fallback)
    kwargs.setdefault("sort_keys", True)
    if kwargs.pop("pretty", False):
        kwargs["indent"] = 2
    return dumps(payload, **kwargs)  # expect: CPV101
