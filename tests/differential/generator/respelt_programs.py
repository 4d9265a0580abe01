"""One idea of a limited recursion, right or wrong, in a random spelling and in the plainest one."""

from typing import NamedTuple

from tests.differential.generator.plan import Dice
from tests.differential.generator.text import module_text, under


class _Idea(NamedTuple):
    shape: str
    """A `retry` after a failure, or a `walk` over items."""
    rises: bool
    is_shared: bool
    raises: bool
    fault: str | None


class _Spelling(NamedTuple):
    lowest: int = 0
    room: int = 3
    """How many steps lie between the start and the limit."""
    step: int = 1
    limit: str = "literal"
    test: str = "plain"
    is_method: bool = False
    helpers: int = 0
    helpers_do: str = "forward"


def respellings(seed):
    dice = Dice(seed)
    is_shared = dice.chance(0.3)
    faults = {None: 4, "unchanged": 2, "backwards": 1, "dropped": 2 * (not is_shared)}
    idea = _Idea(
        dice.choice(["retry", "walk"]), dice.chance(0.6), is_shared, dice.chance(0.6), dice.weighted(faults)
    )
    limit = dice.choice(["literal", "constant", "parameter", "attribute", "class attribute"])
    spelling = _Spelling(
        lowest=dice.choice([0, 0, 1, 2]),
        room=dice.choice([1, 2, 3, 5]),
        step=dice.choice([1, 1, 2, 3]),
        limit=limit,
        test=dice.choice(["plain", "plain", "mirrored", "negated"]),
        is_method="attribute" in limit or dice.chance(0.3),
        helpers=dice.choice([0, 1, 2, 3, 4]),
        helpers_do=dice.choice(["forward", "step", "test"]),
    )
    return _Writer(idea, spelling).text(), _Writer(idea, _Spelling()).text()


class _Writer:
    def __init__(self, idea, spelling):
        self.idea, self.spelling = idea, spelling
        self.is_method = spelling.is_method or idea.is_shared
        self.me = "self." * self.is_method
        ends = spelling.lowest, spelling.lowest + spelling.room * spelling.step
        self.start, self.end = ends if idea.rises else ends[::-1]
        self.counter = "self." * idea.is_shared + ("count" if idea.rises else "left")
        self.limit = {"literal": str(self.end), "constant": "BOUND", "parameter": "bound"}.get(
            spelling.limit, "self.bound"
        )
        self.carried = [self.counter] * (not idea.is_shared) + ["bound"] * (spelling.limit == "parameter")
        self.definitions = []

    def text(self):
        idea, limit = self.idea, self.spelling.limit
        stop = "raise LookupError('limit')" if idea.raises else "return None"
        body = under(f"if {self._through('test', self._test())}", [stop])
        if idea.shape == "retry":
            body += under("try", ["return work(1)"]) + under("except OSError", self._descent("return "))
        else:
            body += under("for item in items(1)", self._descent(""))
        defaults = {self.counter: self.start, "bound": self.end}
        self._define("walk", [f"{name}={defaults[name]}" for name in self.carried], body)
        lines = self.definitions
        if self.is_method:
            state = [f"{self.counter} = {self.start}"] * idea.is_shared
            state += ["self.bound = bound"] * (limit == "attribute")
            parameter = f", bound={self.end}" * (limit == "attribute")
            constructor = under(f"def __init__(self{parameter})", state) if state else []
            lines = under(
                "class Walker", [f"bound = {self.end}"] * (limit == "class attribute") + constructor + lines
            )
        return module_text([f"BOUND = {self.end}"] * (limit == "constant") + lines)

    def _define(self, name, parameters, body):
        self.definitions += under(f"def {name}({', '.join(['self'] * self.is_method + parameters)})", body)

    def _test(self):
        reached, short = (">=", "<") if self.idea.rises else ("<=", ">")
        return {
            "plain": f"{self.counter} {reached} {self.limit}",
            "mirrored": f"{self.limit} {short}= {self.counter}",
            "negated": f"not {self.counter} {short} {self.limit}",
        }[self.spelling.test]

    def _through(self, job, expression):
        """The same value, from the far end of a chain of helpers if this is their job."""
        for number in range(self.spelling.helpers if self.spelling.helpers_do == job else 0, 0, -1):
            self._define(f"_{job}{number}", self.carried, [f"return {expression}"])
            expression = f"{self.me}_{job}{number}({', '.join(self.carried)})"
        return expression

    def _descent(self, keyword):
        idea = self.idea
        sign = "+" if idea.rises != (idea.fault == "backwards") else "-"
        moved = None
        if idea.fault not in ("unchanged", "dropped"):
            moved = self._through("step", f"{self.counter} {sign} {self.spelling.step}")
        passed = [name for name in self.carried if name == "bound" or idea.fault != "dropped"]
        call = f"{self.me}walk({', '.join(f'{name}={name}' for name in passed)})"
        call = self._through("forward", call)
        if moved is None:
            return [keyword + call]
        if idea.is_shared:
            return [f"{self.counter} = {moved}", keyword + call]
        head, _, tail = call.rpartition(self.counter)
        return [keyword + head + moved + tail]
