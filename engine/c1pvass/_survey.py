"""The bound of every state, from one saturation."""

from __future__ import annotations

from collections.abc import Mapping

from ._automaton import automaton_of, number_states
from ._bound import Bound, bound_at, unbounded_rank
from ._budget import Budget
from ._grammar import grammar_of
from ._methods.effects import Algebra
from ._methods.fronts import saturate
from ._model import Model


def survey(model: Model, *, budget: int | None = None) -> Mapping[str, Bound]:
    """The counter's bound in each state that some run reaches, with any stack. Other states are left out.

    `budget` counts steps, so that the outcome repeats exactly; past it, `Undecided` is raised.
    Z3 is never used.
    """
    steps = Budget(budget)
    grammar = grammar_of(automaton_of(model), steps)
    top = unbounded_rank(grammar)
    fronts = saturate(grammar, grammar.prefixes.values(), Algebra(top), steps)
    return {
        state: bound_at(best.gain, top)
        for state, number in number_states(model).items()
        if number in grammar.prefixes
        for best in fronts[grammar.prefixes[number]]  # all runs need 0, so at most one is undominated
    }
