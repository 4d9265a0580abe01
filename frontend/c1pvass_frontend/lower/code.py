"""A list of instructions under construction, whose successors are labels until it is finished."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from c1pvass_frontend import graphs
from c1pvass_frontend.calls.summaries import Deed
from c1pvass_frontend.frozen import changed
from c1pvass_frontend.program.expressions import Const, Opaque, Variable
from c1pvass_frontend.program.instructions import Assign, Branch, Call, Effect, Exit, Instruction, successors
from c1pvass_frontend.span import Span


class _Jump(NamedTuple):
    next: int


class Code:
    def __init__(self) -> None:
        self._items: list[Instruction | _Jump] = []
        self._places: list[int] = []
        self._inlined_at: dict[int, Span] = {}
        self._placed_last = -1
        self._sources: dict[int, list[Span]] = {}
        self._writes: dict[int, list[Deed]] = {}
        self._forgotten: dict[int, list[Variable]] = {}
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

    def note(self, source: Span | None, writes: Sequence[Deed]) -> None:
        """Where the next instruction, an effect, comes from, and what its callees write."""
        if source:
            self._sources.setdefault(len(self._items), []).append(source)
        if writes:
            self._writes.setdefault(len(self._items), []).extend(writes)

    def flags(self) -> Iterator[Variable]:
        """The variables that are given a constant."""
        return (each.target for each in self._items if type(each) is Assign and type(each.value) is Const)

    def settle_effects(
        self,
        forgotten: Callable[[list[Deed]], list[Variable]],
        settled: Callable[[Effect, list[Span]], Effect],
    ) -> None:
        """Fill in what each effect writes, once all variables are known."""
        self._forgotten = {place: forgotten(deeds) for place, deeds in self._writes.items()}
        for place, sources in self._sources.items():
            if isinstance(effect := self._items[place], Effect):
                self._items[place] = settled(effect, sources)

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
        targets = [self._skip_jumps(place) for place in self._places]
        reached = graphs.reachable(
            [entry], lambda place: [targets[each] for each in successors(self._at(place))]
        )
        live = {place: self._at(place) for place in [entry, *sorted(reached.keys() - {entry})]}
        uses = Counter(each.memo for each in live.values() if isinstance(each, Branch))
        stale = self._stale(live, [memo for memo in self.memo_inputs if uses[memo] > 1])
        nodes: dict[int, int] = {}
        count = first_node
        for place in live:
            nodes[place] = count
            count += 1 + len(stale.get(place, ()))
        code: list[Instruction] = []
        for place, each in live.items():
            for offset, memo in enumerate(stale.get(place, ()), 1):
                code.append(Assign(each.span, memo, Opaque(), frozenset(), nodes[place] + offset))
            if isinstance(each, Branch):
                kept = each.memo if uses[each.memo] > 1 else None
                each = changed(each, yes=nodes[targets[each.yes]], no=nodes[targets[each.no]], memo=kept)
            elif isinstance(each, (Effect, Call)):
                each = changed(each, next=nodes[targets[each.next]], on_error=nodes[targets[each.on_error]])
            elif not isinstance(each, Exit):
                each = changed(each, next=nodes[targets[each.next]])
            code.append(each)
        return code, {nodes[place]: span for place, span in self._inlined_at.items() if place in nodes}

    def _stale(self, live: dict[int, Instruction], memos: list[Variable]) -> dict[int, list[Variable]]:
        """What is forgotten before each instruction: what its callees write, and the outdated memos."""
        found = {}
        for place, each in live.items():
            forgotten = self._forgotten.get(place, [])
            written = [each.target] if isinstance(each, Assign) else forgotten
            if written and (memos or forgotten):
                found[place] = forgotten + [
                    memo for memo in memos if not self.memo_inputs[memo].isdisjoint(written)
                ]
        return found

    def _at(self, place: int) -> Instruction:
        item = self._items[place]
        assert not isinstance(item, _Jump)
        return item

    def _skip_jumps(self, place: int) -> int:
        """A label that was never placed leads nowhere, and nothing live has it."""
        while 0 <= place < len(self._items) and type(item := self._items[place]) is _Jump:
            place = self._places[item.next]
        return place
