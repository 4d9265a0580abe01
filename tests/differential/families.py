"""The kinds of random program, each with the checks that suit it. A seed picks the kind and the program."""

from collections.abc import Callable
from typing import NamedTuple

from tests.differential import generator
from tests.differential.checks import COUNTER_CHECKS, PUBLIC_CHECKS, spelling
from tests.differential.trial import Trial


class Family(NamedTuple):
    name: str
    trial: Callable[[int], Trial]
    checks: tuple


COUNTERS = Family("counters", lambda seed: Trial(generator.counters(seed)), COUNTER_CHECKS)
OBJECTS = Family("objects", lambda seed: Trial(generator.objects(seed)), PUBLIC_CHECKS)
LOOPS = Family("loops", lambda seed: Trial(generator.loops(seed)), (*PUBLIC_CHECKS, spelling.same_findings))
RESPELLINGS = Family(
    "respellings", lambda seed: Trial(*generator.respellings(seed)), (*PUBLIC_CHECKS, spelling.same_as_plain)
)

_BY_LAST_DIGIT = (*[COUNTERS] * 4, *[OBJECTS] * 3, *[LOOPS] * 2, RESPELLINGS)
FAMILIES = {family.name: family for family in _BY_LAST_DIGIT}


def family_of(seed):
    return _BY_LAST_DIGIT[seed % 10]
