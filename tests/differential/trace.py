"""What a run did: a tree of calls, each with the decisions that it made."""

import sys
from dataclasses import dataclass, field
from typing import NamedTuple

_MOST_BITS = 256


class Stopped(GeneratorExit):
    """The run has met a cap. This passes `except Exception`, and closes generators quietly."""


class Arm(NamedTuple):
    """One way out of the condition at `place`: its first line and column, then its last."""

    place: tuple[int, int, int, int]
    side: bool


@dataclass
class Stay:
    """One run of a `while` loop, from its first test until it is left."""

    line: int
    rounds: int = 0
    atoms: set = field(default_factory=set)
    """As for an activation, from the start of this run to the start of the next."""


class Activation:
    """One call of a function, which is known by the line of its definition."""

    def __init__(self, recorder, function, values, parent, called_from):
        self.function, self.values, self.parent, self.called_from = function, values, parent, called_from
        self.unset = ()
        """The parameters that are `None`."""
        self.constants = {}
        """What else a depth formula may name: the module's integers, and those of `self`'s class."""
        self.depth = parent.depth + 1 if parent else 1
        self.events = []
        """The arms that it took and the calls that it made, in order."""
        self.atoms = set()
        """The places of simple tests, with their outcomes. `a != b` counts as `a == b`."""
        self.stays = []
        self.current_stays = {}
        """The latest for each loop, by its line."""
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
    def in_sight(self):
        """A function sees those of an enclosing function's variables that only others in its cycle name."""
        outer = (
            {name: value for name, value in self.parent.values.items() if name not in self.unset}
            if self.parent
            else {}
        )
        return outer | self.constants | self.values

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
        if not parent or parent.function != function:
            activation.constants = _constants(frame)
            activation.unset = [name for name, value in frame.f_locals.items() if value is None]
        if parent:
            parent.events.append(activation)
        self.activations.append(activation)
        self._frames[frame] = activation
        return activation

    def leave(self, activation, result):
        activation.returned = not self.cap
        return result

    def decide(self, place, value):
        value = bool(value)
        self.tick()
        self._frames[self._known(sys._getframe(1))].events.append(Arm(place, value))
        return value

    def atom(self, place, value, is_negated):
        value = bool(value)  # Once only, since it may run the program's `__bool__`.
        if not self.cap:
            activation = self._frames[self._known(sys._getframe(1))]
            for each in (activation, *activation.current_stays.values()):
                each.atoms.add((place, value != is_negated))
        return value

    def begin_loop(self, line):
        if not self.cap:
            activation = self._frames[sys._getframe(1)]
            activation.stays.append(Stay(line))
            activation.current_stays[line] = activation.stays[-1]

    def go_round(self, line):
        if not self.cap:
            self._frames[sys._getframe(1)].current_stays[line].rounds += 1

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
            values[f"{base}.{name}"] = _stored(own.get(base, module.get(base)), name)
        values |= {
            f"len({name})": len(value) for name, value in values.items() if type(value) in (list, tuple, set)
        }
        numbers = {name: value for name, value in values.items() if type(value) in (int, bool)}
        if any(value.bit_length() > _MOST_BITS for value in numbers.values()):
            self.stop("size")
        return numbers


def _stored(holder, name):
    """An attribute's value, read without running a property or a hook."""
    if not isinstance(holder, type):
        own = object.__getattribute__(holder, "__dict__") if type(holder).__dictoffset__ else {}
        if name in own:
            return own[name]
        holder = type(holder)
    return getattr(holder, name, None)


def _constants(frame):
    found = {name: value for name, value in frame.f_globals.items() if type(value) is int}
    for base in reversed(type(frame.f_locals.get("self")).__mro__[:-1]):
        found |= {f"self.{name}": value for name, value in vars(base).items() if type(value) is int}
    return found
