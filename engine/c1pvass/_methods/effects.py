"""What a path asks of the greedy run, and what it gives.

`+2`, then a guard of 5, then `+1` *needs* rank 6 (the value 3) to start from, and *gains* rank 6. For
reachability the same two numbers are kept for the path read backwards with its updates negated.
Nothing else about a path matters to the paths around it.
"""

from __future__ import annotations

from dataclasses import dataclass

from .._automaton import Edge
from .._budget import Budget
from .._ranks import add, gain_of, need_before

_COMPARISONS_PER_STEP = 32  # about as much work as one join


@dataclass(slots=True, eq=False)
class Effect:
    """The effect of one path, and how that path was put together.

    Not frozen: this is the inner loop, and the saturation stamps the effects that it keeps.
    """

    need: int
    gain: int
    back_need: int
    back_gain: int
    length: int  # before pumping; only breaks ties
    origin: Edge | tuple[Effect, Effect] | Pumped | None
    born: int = 0  # when it was kept; 0 for a mere candidate
    # Sets of loop heads of the current component, one bit each. They lead the way to a pump.
    head: int = 0  # the one that this effect belongs to, if any
    heads_inside: int = 0  # those that the derivation uses
    heads_after_rise: int = 0  # those that it uses after an increment
    heads_before_fall: int = 0  # those that it uses before a decrement

    def stamp(self, born: int, head: int) -> None:
        self.born, self.head = born, head
        self.heads_inside |= head
        # Uses of the head further in have had their turn at being pumped.
        self.heads_after_rise &= ~head
        self.heads_before_fall &= ~head

    def forget_heads(self) -> None:
        self.head = self.heads_inside = self.heads_after_rise = self.heads_before_fall = 0


@dataclass(frozen=True, slots=True)
class Pumped:
    """`body`, repeated until it gains all that matters. `partner` repeats as often, to balance the stack."""

    body: Effect
    partner: Effect


@dataclass(frozen=True, slots=True)
class Algebra:
    """Builds effects. Gains stop at `top` and `back_top`; with `back_top` 0 the backward side is ignored."""

    top: int
    back_top: int = 0

    def empty(self) -> Effect:
        return Effect(0, 0, 0, 0, 0, None)

    def edge(self, edge: Edge) -> Effect:
        gain = gain_of(edge.update)
        effect = Effect(need_before(2 * edge.guard, gain), min(gain, self.top), 0, 0, 1, edge)
        if self.back_top:
            effect.back_need = 2 * edge.guard
            effect.back_gain = min(gain_of(-edge.update), self.back_top)
        return effect

    def join(self, first: Effect, second: Effect) -> Effect:
        need = need_before(second.need, first.gain)
        effect = Effect(
            need if need > first.need else first.need,
            add(first.gain, second.gain, self.top),
            0,
            0,
            first.length + second.length,
            (first, second),
        )
        if self.back_top:
            effect.back_need = max(second.back_need, need_before(first.back_need, second.back_gain))
            effect.back_gain = add(first.back_gain, second.back_gain, self.back_top)
        if first.heads_inside or second.heads_inside:
            later = second.heads_inside if first.gain > 0 else second.heads_after_rise
            earlier = first.heads_inside if second.back_gain > 0 else first.heads_before_fall
            effect.heads_inside = first.heads_inside | second.heads_inside
            effect.heads_after_rise = first.heads_after_rise | later
            effect.heads_before_fall = earlier | second.heads_before_fall
        return effect

    def pump(self, before: Effect, core: Effect, after: Effect) -> Effect:
        """The limit of before^n core after^n. The outermost round stays spelled out, with its loop heads."""
        repeated = self.join(self._repeat(before, after), self.join(core, self._repeat(after, before)))
        return self.join(before, self.join(repeated, after))

    def _repeat(self, body: Effect, partner: Effect) -> Effect:
        # The second round may need more than the first, which can spoil an exact value with a decrement.
        # Later rounds start no lower than the second.
        twice = self.join(body, body)
        gain = self.top if body.gain > 0 else body.gain
        back_gain = self.back_top if body.back_gain > 0 else body.back_gain
        return Effect(twice.need, gain, twice.back_need, back_gain, twice.length, Pumped(body, partner))


def undominated(effects: list[Effect], budget: Budget) -> list[Effect]:
    """Drop each effect that needs as much as another and gains no more. Of equals, the oldest stays."""
    if len(effects) < 2:
        return effects
    kept = []
    best_gain: dict[tuple[int, int], int] = {}  # among those kept, by backward side
    for effect in sorted(effects, key=_merit, reverse=True):
        if len(best_gain) > _COMPARISONS_PER_STEP:
            budget.spend(len(best_gain) // _COMPARISONS_PER_STEP)
        for (back_need, back_gain), gain in best_gain.items():
            if gain >= effect.gain and back_need <= effect.back_need and back_gain >= effect.back_gain:
                break
        else:
            kept.append(effect)
            best_gain[effect.back_need, effect.back_gain] = effect.gain
    return kept


def _merit(effect: Effect) -> tuple[int, ...]:
    return -effect.need, effect.gain, -effect.back_need, effect.back_gain, effect.born, -effect.length
