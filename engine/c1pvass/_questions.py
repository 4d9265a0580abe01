"""The questions about a model's accepted runs, and the choice of a method to answer them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeVar, get_args

from ._automaton import automaton_of
from ._bound import Bound
from ._budget import Budget, Undecided
from ._grammar import grammar_of
from ._memory import collector_paused
from ._methods.decider import Decider
from ._methods.polynomial import Polynomial
from ._methods.saturation import Saturation
from ._model import Model
from ._ranks import rank_of
from ._run import Run
from ._values import Values

Method = Literal["auto", "polynomial", "saturation", "parikh"]
METHODS: tuple[Method, ...] = get_args(Method)

# What "auto" lets the saturation spend before it turns to Z3: a few seconds, and more for a large grammar.
_SATURATION_STEPS = 1_000_000
_SATURATION_STEPS_PER_SYMBOL = 50

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Answer:
    """Yes, with a run that shows it, or no. It is true or false as `holds` is."""

    holds: bool
    run: Run | None

    def __bool__(self) -> bool:
        return self.holds


def reach(
    model: Model, k: int | Fraction, *, method: Method = "auto", timeout: float | None = None
) -> Answer:
    """Does an accepted run end on exactly `k`? Raises `Undecided` after `timeout` seconds."""
    return _find(model, k, method, timeout, exact=True)


def cover(
    model: Model, k: int | Fraction, *, method: Method = "auto", timeout: float | None = None
) -> Answer:
    """Does an accepted run end on `k` or more? Raises `Undecided` after `timeout` seconds."""
    return _find(model, k, method, timeout, exact=False)


def bound(model: Model, *, method: Method = "auto", timeout: float | None = None) -> Bound:
    """How high can the counter be when a run is accepted? Raises `Undecided` after `timeout` seconds."""
    return _ask(model, method, timeout, lambda decider: decider.bound())


def values(model: Model, *, method: Method = "auto", timeout: float | None = None) -> Values:
    """Every value with which a run is accepted. Raises `Undecided` after `timeout` seconds."""
    return _ask(model, method, timeout, lambda decider: decider.values())


def _find(model: Model, k: int | Fraction, method: Method, timeout: float | None, *, exact: bool) -> Answer:
    if not isinstance(k, (int, Fraction)) or isinstance(k, bool):
        raise TypeError(f"k must be an int or a Fraction, not {type(k).__name__}")
    if k < 0:
        raise ValueError("k must be 0 or more, as the counter is never negative")
    witness = _ask(model, method, timeout, lambda decider: decider.find(rank_of(k), exact=exact))
    return Answer(False, None) if witness is None else Answer(True, Run(witness, Fraction(k), exact=exact))


@collector_paused()
def _ask(
    model: Model, method: Method, timeout: float | None, question: Callable[[Decider], _Result]
) -> _Result:
    if not isinstance(model, Model):
        raise TypeError(f"model must be a Model, not {type(model).__name__}; see load and Model.from_dict")
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r} (the methods are {', '.join(METHODS)})")
    if timeout is not None and not timeout > 0:
        raise ValueError("timeout must be a positive number of seconds")
    guarded = any(model.guards.values())
    if method == "polynomial" and guarded:
        raise ValueError("the polynomial method is for models without guards")

    budget = Budget(timeout=timeout)
    automaton = automaton_of(model)
    if method == "polynomial" or (method == "auto" and not guarded):
        return question(Polynomial(automaton, budget))
    if method == "saturation":
        return question(Saturation(grammar_of(automaton, budget), budget))
    if method == "auto":
        grammar = grammar_of(automaton, budget)
        steps = _SATURATION_STEPS + _SATURATION_STEPS_PER_SYMBOL * len(grammar.rules)
        with suppress(Undecided):  # if it was the time that ran out, the next method says so at once
            return question(Saturation(grammar, budget.portion(steps)))

    from ._methods.parikh import Parikh

    return question(Parikh(automaton, budget))
