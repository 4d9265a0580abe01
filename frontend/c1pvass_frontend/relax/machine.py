"""The states and transitions of a model under construction, and the moves that keep it sound.

The model's counter stands for `sign * x + shift`. It is at least that, and above 0, in the run that
takes every increment in full and every decrement by a vanishing amount. So no decrement is blocked.
"""

from collections.abc import Mapping

from c1pvass import Bound, Model, Transition, survey
from c1pvass_frontend.program.linear import Symbolic, offset
from c1pvass_frontend.span import Span

COUNTER = "x"
"""The symbol for the program's counter as it was when the model's was last updated."""

_ENGINE_BUDGET = 300_000


class Machine:
    def __init__(self, sign: int, shift: int) -> None:
        self.sign, self.shift = sign, shift
        self.initial = "start"
        self.spans: dict[str, Span] = {}
        self._guards: dict[str, int] = {}
        self._transitions: list[Transition] = []
        self._restarts: list[tuple[str, Transition]] = []

    def state(self, name: str, span: Span, at_least: int | None = None) -> str:
        """A new state, which a run enters only if `sign * x` is `at_least` so high."""
        state = f"{name}:{span.line}.{len(self.spans)}"
        self.spans[state] = span
        if at_least is not None and at_least + self.shift > 0:
            self._guards[state] = at_least + self.shift
        return state

    def step(self, source: str, target: str, push: str | None = None, pop: str | None = None) -> None:
        self._transitions.append(Transition(source, target, 0, push, pop))

    def move(self, source: str, target: str, value: Symbolic, span: Span, push: str | None = None) -> None:
        """A transition after which the model's counter stands for `value`."""
        step = offset(value, COUNTER)
        if step is not None:
            update = self.sign * step
        elif isinstance(value, int):
            update = self._level(value)  # A counter cannot be reset, but adding the new value is enough.
        else:
            pump, update = self.state("any", span), 0
            self._transitions += [Transition(source, pump, 1), Transition(pump, pump, 1)]
            source = pump
        self._transitions.append(Transition(source, target, update, push))

    def restart(self, source: str, target: str, value: int) -> None:
        """A new start at `value`, which counts only if a run reaches `source`."""
        self._restarts.append((source, Transition(self.initial, target, self._level(value))))

    def _level(self, value: int) -> int:
        return max(1, self.sign * value + self.shift)

    def solve(self, final: list[str]) -> tuple[Model, Mapping[str, Bound]]:
        """The model with every restart that is live, and what the engine says of its states."""
        while True:
            model = Model(self.initial, tuple(final), tuple(self._transitions), self._guards)
            bounds = survey(model, budget=_ENGINE_BUDGET)
            live = [restart for source, restart in self._restarts if source in bounds]
            if not live:
                return model, bounds
            self._transitions += dict.fromkeys(live)
            self._restarts = [each for each in self._restarts if each[0] not in bounds]
