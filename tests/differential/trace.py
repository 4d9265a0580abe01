"""What a run did: a tree of calls, each with the decisions that it made."""

import sys
from typing import NamedTuple

_MOST_BITS = 256


class Stopped(GeneratorExit):
    """The run has met a cap. This passes `except Exception`, and closes generators quietly."""


class Arm(NamedTuple):
    """One way out of the condition at `place`: its first line and column, then its last."""

    place: tuple[int, int, int, int]
    side: bool


class Activation:
    """One call of a function, which is known by the line of its definition."""

    def __init__(self, recorder, function, values, parent, called_from):
        self.function, self.values, self.parent, self.called_from = function, values, parent, called_from
        self.depth = parent.depth + 1 if parent else 1
        self.events = []
        """The arms that it took and the calls that it made, in order."""
        self.atoms = set()
        """The places of simple tests, with their outcomes. `a != b` counts as `a == b`."""
        self.assigned = {}
        """The values that statements have given to its parameters."""
        self.returned, self.error = False, None
        self._recorder = recorder

    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        if not self._recorder.cap:
            self.returned, self.error = kind is None, kind

    @property
    def calls(self):
        return [event for event in self.events if isinstance(event, Activation)]

    @property
    def arms(self):
        return [event for event in self.events if isinstance(event, Arm)]

    @property
    def summary(self):
        events = (event if isinstance(event, Arm) else None for event in self.events)
        return self.function, self.returned, *self.values.items(), *events

    def family(self):
        """This call and all below it."""
        found = [self]
        for activation in found:
            found += activation.calls
        return found


class Recorder:
    """The object that probes report to. Once a cap is met it records nothing more, and every probe raises."""

    def __init__(self, probed, most_frames, most_steps):
        self.activations = []
        self.cap = None
        """Which cap was met: `frames`, `steps` or `size`."""
        self._probed, self._most_frames, self._steps_left = probed, most_frames, most_steps
        self._frames = {}

    def stop(self, cap):
        self.cap = self.cap or cap
        raise Stopped

    def close(self):
        """Silence generators that are finalised later."""
        self.cap = self.cap or "over"
        self._frames.clear()

    def tick(self):
        self._steps_left -= 1
        if self.cap or self._steps_left < 0:
            self.stop("steps")
        return True

    def enter(self, function):
        self.tick()
        frame = sys._getframe(1)
        above = self._known(frame.f_back)
        parent = self._frames.get(above)
        activation = Activation(self, function, self._values(frame), parent, above and above.f_lineno)
        if activation.depth > self._most_frames:
            self.stop("frames")
        if parent:
            parent.events.append(activation)
        self.activations.append(activation)
        self._frames[frame] = activation
        return activation

    def leave(self, activation, result):
        activation.returned = not self.cap
        return result

    def decide(self, place, value):
        self.tick()
        self._frames[self._known(sys._getframe(1))].events.append(Arm(place, bool(value)))
        return bool(value)

    def atom(self, place, value, is_negated):
        if not self.cap:
            self._frames[self._known(sys._getframe(1))].atoms.add((place, bool(value) != is_negated))
        return value

    def assigned(self, name, value):
        if not self.cap:
            self._frames[sys._getframe(1)].assigned.setdefault(name, []).append(value)

    def _known(self, frame):
        """Comprehensions and library code have frames, but are not activations."""
        while frame and frame not in self._frames:
            frame = frame.f_back
        return frame

    def _values(self, frame):
        """The variables in sight, under the names that the linter gives them."""
        own, module = frame.f_locals, frame.f_globals
        values = {name: module.get(name) for name in self._probed.globals} | dict(own)
        for base, name in self._probed.attributes:
            values[f"{base}.{name}"] = getattr(own.get(base, module.get(base)), name, None)
        values |= {f"len({name})": len(value) for name, value in values.items() if type(value) is list}
        numbers = {name: value for name, value in values.items() if isinstance(value, int)}
        if any(value.bit_length() > _MOST_BITS for value in numbers.values()):
            self.stop("size")
        return numbers
