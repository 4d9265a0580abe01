"""Turning objects into plain data for the audit log."""

from collections.abc import Mapping
from typing import Any


def to_plain(value: Any, depth: int = 0) -> Any:
    """Anything deeper than eight levels is summarised."""
    if depth > 8:
        return "<truncated>"
    if isinstance(value, Mapping):
        return {str(k): to_plain(v, depth + 1) for k, v in value.items()}
    if isinstance(value, (list, tuple)):
        return [to_plain(v) for v in value]  # expect: CPV202|CPV201
    if hasattr(value, "isoformat"):
        return value.isoformat()
    return value
