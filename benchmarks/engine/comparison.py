"""The engine beside Spacer, on the same coverability questions. They must never disagree."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from benchmarks.engine import families, spacer
from benchmarks.engine.timing import timed
from c1pvass import Model, cover


class Race(NamedTuple):
    holds: bool
    engine: float
    spacer: float
    spacer_answered: bool


def race(name: str, model: Model, k: int, timeout: float) -> Race:
    answer, engine_time = timed(partial(cover, model, k), repeats=5)
    holds, spacer_time = spacer.cover(model, k, timeout)
    assert holds in (None, answer.holds), f"{name}, k = {k}: the engine and Spacer disagree"
    return Race(answer.holds, engine_time, spacer_time, holds is not None)


def on_chains(timeout: float) -> None:
    print("\n| Family | Procedures | Answer | Engine | Spacer | Ratio |\n|---|---|---|---|---|---|")
    rows = [("chain", depth, families.chain(depth), depth) for depth in (10, 100, 1000)]
    rows += [("doubling", depth, families.doubling(depth), 2**depth) for depth in (5, 10, 20, 200)]
    for name, depth, model, supremum in rows:
        for k in supremum, supremum + 1:
            it = race(name, model, k, timeout)
            outcome = f"{_ms(it.spacer)} | {it.spacer / it.engine:,.0f}×"
            if not it.spacer_answered:
                outcome = f"time-out after {it.spacer:.1f} s | "
            print(f"| {name} | {depth} | {'yes' if it.holds else 'no'} | {_ms(it.engine)} | {outcome} |")


def on_models(models: Mapping[str, Model], timeout: float) -> None:
    races = [
        race(name, *question, timeout) for name, model in models.items() for question in _questions(model)
    ]
    sizes = sorted(len(model.states) for model in models.values())
    answered = [it for it in races if it.spacer_answered]
    print(f"\n{len(models)} models of {sizes[0]} to {sizes[-1]} states (median {statistics.median(sizes):g})")
    print(f"{len(races)} questions, {sum(it.holds for it in races)} of them answered yes")
    print(f"Spacer timed out on {len(races) - len(answered)} ({timeout:g} s each)")
    if answered:
        engine, rival = sum(it.engine for it in answered), sum(it.spacer for it in answered)
        ratios = sorted(it.spacer / it.engine for it in answered)
        print(
            f"on the other {len(answered)}: engine {_ms(engine)}, Spacer {_ms(rival)}, {rival / engine:.0f}×"
        )
        print(f"by question: median {statistics.median(ratios):.0f}×, {ratios[0]:.1f}× to {ratios[-1]:,.0f}×")


def _questions(model: Model) -> Iterator[tuple[Model, int]]:
    """What the linter asks: can the counter get past every guard, and can the highest guard be met?"""
    highest = max(model.guards.values(), default=0)
    yield model, highest + 1
    if highest:
        yield replace(model, final=tuple(state for state, g in model.guards.items() if g == highest)), highest


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms"
