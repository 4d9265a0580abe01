"""The unknown code that programs import from `outside`, and the scripts that tell it what to do."""

import copy
from contextlib import contextmanager
from random import Random
from typing import NamedTuple


class Script(NamedTuple):
    seed: int = 0
    bias: float = 0.5
    """How often a condition is true and a list has items."""
    failures: float = 0.0
    """How often a call raises."""
    is_steady: bool = False
    """Each call in the source does the same every time, as a failure that lasts does."""
    is_hostile: bool = False
    """A context manager may swallow an exception, and `work` may call a function that it is handed."""
    fails_in_turn: bool = False
    """Every second call raises, and no other."""
    has_long_lists: bool = False
    work_fails: bool = False
    """Every call of `work` raises an OSError, so that retries go on to their limit."""
    recovers_after: int | None = None
    """No call raises after this many."""

    def __str__(self):
        changed = (
            f"{name}={value}" for name, value in self._asdict().items() if value != self._field_defaults[name]
        )
        return f"Script({', '.join(changed)})"


def scripts(count, seed=0, hostile=False):
    """The two extremes, a lasting failure, then random ones.

    Proofs must survive `hostile` ones; witnesses need not.
    """
    dice = Random(seed)
    found = [Script(bias=0), Script(bias=1), Script(seed, bias=seed % 3 / 2, work_fails=True)]
    while len(found) < count:
        bias, failures = dice.choice([0.25, 0.5, 0.75]), dice.choice([0, 0.1, 0.4])
        script = Script(dice.getrandbits(32), bias, failures, dice.random() < 0.5, hostile)
        found.append(
            script._replace(fails_in_turn=len(found) % 10 == 9, has_long_lists=len(found) % 40 == 38)
        )
    return found[:count]


class Scripted:
    """Marks an exception as coming from unknown code."""


class ScriptedOSError(Scripted, OSError):
    pass


class ScriptedOtherError(Scripted, ValueError, LookupError, AssertionError, ZeroDivisionError):
    """Every other handler that the programs have catches this one."""


class Outside:
    """Each function's first argument numbers the call in the source."""

    def __init__(self, script):
        self._script, self._dice, self._steady = script, Random(script.seed), {}
        self._calls = 0

    def _draw(self, *question):
        if not self._script.is_steady:
            return self._dice.random()
        return self._steady.setdefault(question, self._dice.random())

    def _may_fail(self, site, scale=0.25):
        chance, draw = self._script.failures * scale, self._draw(site, "fails")
        self._calls += 1
        if self._script.fails_in_turn:
            chance = 1 - self._calls % 2
        if draw < chance and self._calls <= (self._script.recovers_after or self._calls):
            raise ScriptedOSError if draw < 0.7 * chance else ScriptedOtherError

    def flip(self, site):
        self._may_fail(site)
        return self._draw(site) < self._script.bias

    def pick(self, site):
        self._may_fail(site)
        return int(self._draw(site) * 11) - 3

    def work(self, site, *handed):
        if self._script.is_hostile and self._draw(site, "resets") < 0.3:
            for reset in filter(callable, handed):
                reset()
        if self._script.work_fails:
            raise ScriptedOSError
        self._may_fail(site, scale=2)
        return self.pick(site)

    async def pause(self, site):
        self._may_fail(site)

    def items(self, site):
        if not self.flip(site):
            return []
        length = 8 if self._script.has_long_lists else 1 + (self._draw(site, "two") < 0.4)
        return [self.pick(site) for _ in range(length)]

    def peers(self, site, owner):
        """Objects of the same class: the one that asks, or copies of it."""
        return [owner if item % 2 else copy.copy(owner) for item in self.items(site)]

    def invoke(self, site, task):
        for _ in self.items(site):
            task()

    def notify(self, site, owner):
        """Code that is handed an object may call its methods."""
        if self.flip(site):
            owner.walk()

    @contextmanager
    def guard(self, site):
        self._may_fail(site)
        try:
            yield
        except Exception:
            if not (self._script.is_hostile and self._draw(site) < 0.5):
                raise
