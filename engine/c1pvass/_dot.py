"""Drawing a model with Graphviz."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ._model import Model, Transition
from ._numbers import format_integer, format_signed
from ._text import printable

# Graphviz reads backslash sequences and HTML entities even inside a quoted label.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
# Its scanner gives up on a quoted string of 16 kB; `"a" + "b"` joins shorter ones.
_LONGEST_PIECE = 2000


def to_dot(model: Model, labels: Mapping[str, str] | None = None) -> str:
    """The model in the DOT language. `labels` gives extra text to show under the names of states."""
    labels = labels or {}
    final = set(model.final)
    # Nodes are numbered, so that names occur in labels only.
    nodes = {state: f"n{index}" for index, state in enumerate(model.states)}
    lines = ["rankdir=LR", "node [shape=box, style=rounded]", "start [shape=point]"]
    for state, node in nodes.items():
        guard = model.guards.get(state)
        text = [state, *([f">= {format_integer(guard)}"] if guard else [])]
        text += labels.get(state, "").splitlines()
        lines.append(f"{node} [label={_quote(text)}{', peripheries=2' if state in final else ''}]")
    lines.append(f"start -> {nodes[model.initial]}")
    for move in model.transitions:
        lines.append(f"{nodes[move.source]} -> {nodes[move.target]} [label={_quote(_effects(move))}]")
    return "digraph c1pvass {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _effects(transition: Transition) -> Iterable[str]:
    if transition.update:
        yield format_signed(transition.update)
    if transition.push is not None:
        yield f"push {transition.push}"
    if transition.pop is not None:
        yield f"pop {transition.pop}"


def _quote(lines: Iterable[str]) -> str:
    text = "\n".join(map(printable, lines))
    pieces = [text[start : start + _LONGEST_PIECE] for start in range(0, len(text) or 1, _LONGEST_PIECE)]
    return " + ".join('"' + piece.translate(_ESCAPES).replace("\n", "\\n") + '"' for piece in pieces)
