"""Families of models with known answers. The tests use small members, the benchmark large ones."""

from __future__ import annotations

import random
from collections.abc import Sequence

from c1pvass import Model, Transition


def procedures(transitions: int, seed: int = 0) -> Model:
    """A guard-free program of about this size: procedures of 20 statements, with branches, loops and calls.

    Procedure i calls 2i + 1 and 2i + 2, so that all are live, and one more from the last tenth, as if from a
    library. Loops and recursion never increment. That keeps the model bounded, which is the harder case.
    """
    rng = random.Random(seed)
    count = max(transitions // 32, 2)
    library = range(count - max(count // 10, 1), count)
    moves = [Transition("start", "p0.0", 1, push="main"), Transition("p0.20", "end", pop="main")]
    for index in range(count):
        callees = {4: 2 * index + 1, 9: 2 * index + 2, 14: count if index in library else rng.choice(library)}
        for line in range(20):
            here, following = f"p{index}.{line}", f"p{index}.{line + 1}"
            if (callee := callees.get(line, count)) < count:
                moves += _call(here, f"p{callee}.0", f"p{callee}.20", following)
            else:
                moves.append(Transition(here, following, rng.randint(-3, 5) if 0 < line < 19 else 0))
            if line % 2 and line < 17:
                moves.append(Transition(here, f"p{index}.{line + 2}", rng.randint(-3, 5)))
        moves.append(Transition(f"p{index}.20", f"p{index}.19", -1))
        if index % 2:  # calls itself and returns at once
            moves += _call(f"p{index}.0", f"p{index}.0", f"p{index}.20", f"p{index}.20")
    return Model("start", ("end",), tuple(moves))


def doubling(depth: int, guard: int = 0) -> Model:
    """Each of `depth` procedures calls the next twice, and one more adds 1: the supremum is 2^depth."""
    moves = [Transition(f"p{depth}.in", f"p{depth}.out", 1)]
    for index in range(depth):
        callee = f"p{index + 1}.in", f"p{index + 1}.out"
        moves += _call(f"p{index}.in", *callee, f"p{index}.between")
        moves += _call(f"p{index}.between", *callee, f"p{index}.out")
    return Model("p0.in", ("p0.out",), tuple(moves), {"p0.out": guard} if guard else {})


def chain(depth: int) -> Model:
    """Each of `depth` procedures adds 1, checks its depth and calls the next: the supremum is `depth`."""
    moves = [Transition(f"p{depth}.in", f"p{depth}.out")]
    for index in range(depth):
        moves.append(Transition(f"p{index}.in", f"p{index}.call", 1))
        moves += _call(f"p{index}.call", f"p{index + 1}.in", f"p{index + 1}.out", f"p{index}.out")
    guards = {f"p{index}.call": index + 1 for index in range(depth)}
    return Model("p0.in", ("p0.out",), tuple(moves), guards)


def loop(guard: int) -> Model:
    """Count up to `guard` in steps of 1, then down again: every value is reached."""
    moves = (
        Transition("up", "up", 1),
        Transition("up", "top"),
        Transition("top", "down"),
        Transition("down", "down", -1),
    )
    return Model("up", ("down",), moves, {"top": guard})


def partition(numbers: Sequence[int]) -> Model:
    """`partition_target(numbers)` is coverable if and only if the numbers split into two equal sums."""
    half, odd = divmod(sum(numbers), 2)
    moves = [Transition(f"choose{len(numbers)}", "half"), Transition("half", f"settle{len(numbers)}")]
    for index, number in enumerate(numbers):
        moves += [
            Transition(f"choose{index}", f"choose{index + 1}", number, push="now"),
            Transition(f"choose{index}", f"choose{index + 1}", push="later"),
            Transition(f"settle{index + 1}", f"settle{index}", pop="now"),
            Transition(f"settle{index + 1}", f"settle{index}", 2 * number, pop="later"),
        ]
    return Model("choose0", ("settle0",), tuple(moves), {"half": half + odd})


def partition_target(numbers: Sequence[int]) -> int:
    return (3 * sum(numbers) + 1) // 2


def partition_numbers(count: int, largest: int, *, splits: bool, seed: int = 0) -> list[int]:
    """Random numbers with an even total that do, or do not, split evenly, as subset sums confirm."""
    rng = random.Random(seed)
    while True:
        numbers = [rng.randint(1, largest) for _ in range(count)]
        if splits:
            numbers[-1] = abs(sum(rng.choice((-1, 1)) * number for number in numbers[:-1]))
        sums = 1  # bit s is set if some subset sums to s
        for number in numbers:
            sums |= sums << number
        half, odd = divmod(sum(numbers), 2)
        if 0 < numbers[-1] <= largest and not odd and bool(sums >> half & 1) == splits:
            return numbers


def _call(site: str, entry: str, exit_: str, resume: str) -> list[Transition]:
    return [Transition(site, entry, push=f"{site}>{entry}"), Transition(exit_, resume, pop=f"{site}>{entry}")]
