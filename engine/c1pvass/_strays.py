"""States that a model names but no transition has. That is legal, and most often a typing mistake."""

from __future__ import annotations

from collections.abc import Iterator

from ._model import Model

_MOST_SUGGESTIONS = 10
"""Each compares a name with every state."""


def stray_states(model: Model) -> Iterator[str]:
    """A warning for each. A model without transitions has nothing to misspell."""
    joined = {state for move in model.transitions for state in (move.source, move.target)}
    named = [
        ("initial", model.initial),
        *((f"final[{index}]", state) for index, state in enumerate(model.final)),
        *(("guards", state) for state in model.guards),
    ]
    strays = [(field, state) for field, state in named if joined and state not in joined]
    for count, (field, state) in enumerate(strays):
        advice = _suggestion(state, joined) if count < _MOST_SUGGESTIONS else ""
        yield f"{field}: no transition has the state {state!r}{advice}"


def _suggestion(state: str, known: set[str]) -> str:
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in sorted(known)}
    nearest = get_close_matches(state.casefold(), by_folded, n=1, cutoff=0.5)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
