"""Models and checks that several test modules use."""

from __future__ import annotations

import os
import random
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from c1pvass import Answer, Model, Transition, replay

# Set C1PVASS_THOROUGH=1 for a run of some minutes: more seeds, and every question put to Z3.
THOROUGH = bool(os.environ.get("C1PVASS_THOROUGH"))
SAMPLES = Path(__file__).parents[2] / "samples" / "models"
HALVES = [Fraction(n, 2) for n in range(25)]
GUARDED_METHODS = ["saturation", "parikh"]
HARD_TO_SPLIT = [2 * random.Random(seed).getrandbits(80) for seed in range(80)]
_UPDATES = (0, 0, 0, 1, 1, 2, 3, -1, -2)


def methods_for(model: Model) -> list[str]:
    return GUARDED_METHODS if any(model.guards.values()) else ["polynomial", *GUARDED_METHODS]


def check_run(model: Model, answer: Answer, k: int | Fraction, *, exact: bool) -> None:
    """A yes must come with a run that replays, and a no without."""
    assert answer.holds == (answer.run is not None)
    if answer.run is not None:
        value = replay(model, answer.run)
        assert value == answer.run.value
        assert value == k if exact else value >= k


def line(*steps: int | tuple[int, int]) -> Model:
    """One path. A step is an update, or an update and the guard that follows it."""
    pairs = [step if isinstance(step, tuple) else (step, 0) for step in steps]
    moves = tuple(Transition(f"s{n}", f"s{n + 1}", update) for n, (update, _) in enumerate(pairs))
    return Model("s0", (f"s{len(steps)}",), moves, {f"s{n + 1}": guard for n, (_, guard) in enumerate(pairs)})


def random_graph(seed: int, guards: Sequence[int], *, acyclic: bool = False) -> Model:
    """Transitions between any states, with any stack operations. No guards if `guards` is empty."""
    rng = random.Random(seed)
    size = rng.randint(3, 8 if acyclic else 6)
    moves = []
    for _ in range(rng.randint(size, 3 * size)):
        source = rng.randrange(size - acyclic)
        target = min(source + rng.randint(1, 2), size - 1) if acyclic else rng.randrange(size)
        stack = rng.choice([{}, {}, {"push": rng.choice("ab")}, {"pop": rng.choice("ab")}])
        moves.append(Transition(f"s{source}", f"s{target}", rng.choice(_UPDATES), **stack))
    final = {f"s{size - 1}": None, f"s{rng.randrange(size)}": None}
    guarded = {f"s{n}": rng.choice(guards) for n in range(1, size) if guards and rng.random() < 0.4}
    return Model("s0", tuple(final), tuple(moves), guarded)


def random_program(seed: int, guards: Sequence[int], *, recursive: bool = True) -> Model:
    """Up to three procedures that call each other. A run is accepted once the outermost call has returned."""
    rng = random.Random(seed)
    count = rng.randint(1, 3)
    moves = [
        Transition("start", "p0.0", rng.randint(0, 3), push="main"),
        Transition("p0.3", "end", pop="main"),
    ]
    for index in range(count):
        callees = range(0 if recursive else index + 1, count)
        for source, target in [(0, 1), (1, 2), (2, 3), (0, rng.randint(1, 3)), (rng.randint(0, 2), 3)]:
            here, there, site = f"p{index}.{source}", f"p{index}.{target}", f"site{len(moves)}"
            if callees and rng.random() < 0.35:
                callee = rng.choice(callees)
                moves.append(Transition(here, f"p{callee}.0", rng.choice(_UPDATES), push=site))
                moves.append(Transition(f"p{callee}.3", there, rng.choice(_UPDATES), pop=site))
            else:
                moves.append(Transition(here, there, rng.choice(_UPDATES)))
    states = [f"p{index}.{n}" for index in range(count) for n in range(4)]
    guarded = {state: rng.choice(guards) for state in states if guards and rng.random() < 0.2}
    return Model("start", ("end",), tuple(moves), guarded)
