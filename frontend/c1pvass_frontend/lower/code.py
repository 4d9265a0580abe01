"""A list of instructions under construction, whose successors are labels until it is finished."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from c1pvass_frontend import graphs
from c1pvass_frontend.program.expressions import Opaque, Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Instruction, successors
from c1pvass_frontend.span import Span

_TARGET_FIELDS = ("next", "yes", "no", "on_error")


@dataclass(frozen=True)
class _Jump:
    next: int


class Code:
    def __init__(self) -> None:
        self._items: list[Instruction | _Jump] = []
        self._places: list[int] = []
        self._inlined_at: dict[int, Span] = {}
        self._placed_last = -1
        self.memo_inputs: dict[Variable, frozenset[Variable]] = {}

    def label(self) -> int:
        self._places.append(-1)
        return len(self._places) - 1

    def place(self, label: int) -> None:
        self._places[label] = self._placed_last = len(self._items)

    def following(self) -> int:
        """A label for whatever comes after the next instruction."""
        self._places.append(len(self._items) + 1)
        return len(self._places) - 1

    def add(self, instruction: Instruction, inlined_at: Span | None) -> None:
        if inlined_at:
            self._inlined_at[len(self._items)] = inlined_at
        self._items.append(instruction)

    def jump(self, label: int) -> None:
        self._items.append(_Jump(label))

    def take_back(self, kind: type) -> Any:
        """Remove and return the last instruction, if it is a `kind` and is the only way to get here."""
        if self._items and self._placed_last < len(self._items) and isinstance(self._items[-1], kind):
            return self._items.pop()
        return None

    def finish(self, first_node: int) -> tuple[list[Instruction], dict[int, Span]]:
        """Drop jumps and dead code, forget memos whose inputs change, and number what is left."""
        entry = self._skip_jumps(0)
        live = sorted(graphs.reachable([entry], lambda place: map(self._target, successors(self._at(place)))))
        live.sort(key=lambda place: place != entry)
        uses = Counter(each.memo for each in map(self._at, live) if isinstance(each, Branch))
        memos = [memo for memo in self.memo_inputs if uses[memo] > 1]
        stale = {place: self._stale(self._at(place), memos) for place in live}
        nodes: dict[int, int] = {}
        count = first_node
        for place in live:
            nodes[place] = count
            count += 1 + len(stale[place])
        code: list[Instruction] = []
        for place in live:
            instruction = self._at(place)
            changes: dict[str, Any] = {
                field: nodes[self._target(getattr(instruction, field))]
                for field in _TARGET_FIELDS
                if hasattr(instruction, field)
            }
            if isinstance(instruction, Branch) and uses[instruction.memo] < 2:
                changes["memo"] = None
            for offset, memo in enumerate(stale[place], 1):
                code.append(Assign(instruction.span, memo, Opaque(), frozenset(), nodes[place] + offset))
            code.append(replace(instruction, **changes))
        return code, {nodes[place]: span for place, span in self._inlined_at.items() if place in nodes}

    def _stale(self, instruction: Instruction, memos: list[Variable]) -> list[Variable]:
        if not memos or not isinstance(instruction, Assign):
            return []
        return [memo for memo in memos if instruction.target in self.memo_inputs[memo]]

    def _at(self, place: int) -> Instruction:
        item = self._items[place]
        assert not isinstance(item, _Jump)
        return item

    def _target(self, label: int) -> int:
        return self._skip_jumps(self._places[label])

    def _skip_jumps(self, place: int) -> int:
        while isinstance(item := self._items[place], _Jump):
            place = self._places[item.next]
        return place
