"""The choices that hold for a whole program."""

from dataclasses import dataclass
from random import Random


class Dice(Random):
    def chance(self, probability):
        return self.random() < probability

    def weighted(self, weights):
        return self.choices(list(weights), list(weights.values()))[0]


@dataclass(frozen=True)
class Plan:
    host: str
    """Where the cycle stands: among a module's `functions`, as `lambdas`, in a `closure` or in a `class`."""
    kind: str
    """Its functions are `plain`, `generator`, `async` or `async generator`."""
    form: str
    """The counter is a `parameter`, `threaded` through the result, or `shared`."""
    counter: str
    rises: bool
    start: int
    limit: str
    """The expression that the counter runs towards."""
    names: tuple[str, ...]
    parameters: dict[str, str | None]
    """Each function's parameters, with their defaults."""
    method: str
    """In a class, the functions are methods of `self` or `cls`, or are `static`."""
    declared: str
    """The counter's annotation, if it has one."""
    noise: float
    """How likely each optional piece of random code is."""

    @property
    def is_shared(self):
        return self.form == "shared"

    @property
    def yields(self):
        return "generator" in self.kind

    @property
    def is_async(self):
        return "async" in self.kind

    @property
    def receiver(self):
        return (
            {"self": "self.", "cls": "cls.", "static": "Walker."}[self.method] if self.host == "class" else ""
        )

    @property
    def is_private(self):
        return self.host == "closure" or self.names[0].startswith("_")


def draw_plan(dice):
    host = dice.weighted({"functions": 9, "class": 6, "closure": 4, "lambdas": 1})
    kind = dice.weighted({"plain": 14, "generator": 3, "async": 2, "async generator": 1})
    form = dice.weighted({"parameter": 6, "shared": 3, "threaded": 1.5})
    if host == "lambdas":
        kind, form = "plain", "parameter"
    if form == "threaded" and "generator" in kind:
        kind = "plain"
    rises = dice.chance(0.5)
    start = dice.choice([0, 0, 0, 1, -2] if rises else [2, 3, 4, 5, 7])
    counter = dice.choice(["depth", "count"]) if form == "shared" or rises else "n"
    method = dice.weighted({"self": 10, "cls": 1, "static": 1}) if host == "class" else ""
    if form == "shared" and host == "class":
        counter = f"{'self' if method == 'self' and dice.chance(0.9) else 'Walker'}.{counter}"
    limit = _limit(dice, method, rises)
    prefix = "_" if host != "closure" and dice.chance(0.35) else ""
    names = tuple(prefix + name for name in ("walk", "visit", "scan")[: dice.weighted({1: 7, 2: 3, 3: 1})])
    parameters = {"things": None} if limit == "len(things)" else {}
    if dice.chance(0.2):
        parameters["size"] = None
    if form != "shared":
        parameters[counter] = str(start) if dice.chance(0.7 if rises else 0.25) else None
        if host != "lambdas" and dice.chance(0.05):
            parameters[counter] = "None"
    if limit == "limit" and (host != "closure" or dice.chance(0.3)):
        parameters["limit"] = dice.choice(["3", "5", "None", "-1", "LIMIT"])
    if dice.chance(0.25):
        parameters["flag"] = dice.choice(["True", "False"])
    ranges = {"": 16, "int": 3, "Annotated[int, Ge(0)]": 1, "Annotated[int, Ge(0), Le(6)]": 1}
    declared = dice.weighted(ranges) if host != "lambdas" and parameters.get(counter) != "None" else ""
    noise = dice.choice([0.1, 0.2, 0.3, 0.45])
    return Plan(host, kind, form, counter, rises, start, limit, names, parameters, method, declared, noise)


def _limit(dice, method, rises):
    if not rises:
        return dice.weighted({"0": 8, "1": 3, "-2": 1, "limit": 1})
    limits = {"2": 1, "3": 3, "4": 2, "6": 1, "70": 0.3, "LIMIT": 2, "limit": 3, "len(things)": 1}
    return dice.weighted(limits | {"self.limit": 4} if method == "self" else limits)
