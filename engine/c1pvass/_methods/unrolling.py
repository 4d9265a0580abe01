"""From an effect to a path that has it: decide how often each pump goes round."""

from __future__ import annotations

from .._automaton import Edge
from .._paths import EMPTY, Path, join, repeat, single
from .effects import Effect, Pumped


def unroll(effect: Effect, rank: int, *, two_sided: bool) -> Path:
    """Each pump gains enough by itself for the target `rank` and for every guard on the path."""
    derivation = _bottom_up(effect)
    guard = max((part.origin.guard for part in derivation if isinstance(part.origin, Edge)), default=0)
    enough_rise = max(guard, rank // 2) + 1
    enough_fall = guard + 1 if two_sided else 0
    paths: dict[Effect, Path] = {}
    for part in derivation:
        match part.origin:
            case None:
                paths[part] = EMPTY
            case Edge() as edge:
                paths[part] = single(edge)
            case Pumped(body, partner):
                rounds = max(_rounds(paths[side], enough_rise, enough_fall) for side in (body, partner))
                paths[part] = repeat(paths[body], rounds)
            case (first, second):
                paths[part] = join(paths[first], paths[second])
    return paths[effect]


def _rounds(path: Path, enough_rise: int, enough_fall: int) -> int:
    for_rise = -(-enough_rise // path.rise) if path.rise else 1
    for_fall = -(-enough_fall // path.fall) if path.fall else 1
    return max(for_rise, for_fall)


def _bottom_up(effect: Effect) -> list[Effect]:
    """All that `effect` is made from, each once and after its own parts."""
    ordered: dict[Effect, None] = {}
    stack = [effect]
    while stack:
        missing = [part for part in _parts(stack[-1]) if part not in ordered]
        if missing:
            stack += missing
        else:
            ordered[stack.pop()] = None
    return list(ordered)


def _parts(effect: Effect) -> tuple[Effect, ...]:
    origin = effect.origin
    if origin is None or isinstance(origin, Edge):
        return ()
    return (origin.body, origin.partner) if isinstance(origin, Pumped) else origin
