"""Put the recursive functions into a module, with their helpers, their state and their callers."""

import re

from tests.differential.generator.expressions import ORDERS, signature
from tests.differential.generator.plan import Dice, draw_plan
from tests.differential.generator.statements import Statements
from tests.differential.generator.text import module_text, under


def counters(seed):
    dice = Dice(seed)
    return module_text(Module(dice, draw_plan(dice)).lines())


class Module(Statements):
    def lines(self):
        plan = self.plan
        callees = (*plan.names[1:], plan.names[0])
        cycle = [line for pair in zip(plan.names, callees, strict=True) for line in self._function(*pair)]
        has_caller = plan.is_private or self.dice.chance(0.2)
        caller = self._caller() if has_caller else []
        definitions = self._helpers()
        if any(line.startswith("def reset") for line in definitions):
            cycle = [re.sub(r"\bwork\(\d+", rf"\g<0>, {plan.receiver}reset", line) for line in cycle]
        definitions += cycle
        state = [f"{plan.counter} = {plan.start}"] if plan.is_shared else []
        if plan.host == "closure":
            return self._define("run", self._callers_parameters(), state + definitions + caller)
        if has_caller:
            definitions += self._define("run", self._callers_parameters(), self._declaration() + caller)
        if plan.host != "class":
            return state + definitions
        own = [line for line in state if line.startswith("self.")]
        common = [line.removeprefix("Walker.") for line in state if line not in own]
        constructor = under("def __init__(self, limit=3)", ["self.limit = limit", *own])
        return under("class Walker", common + constructor + definitions)

    def _define(self, name, parameters, body, may_await=True):
        method = self.plan.method
        own = [method] if method in ("self", "cls") else []
        decorators = {"cls": ["@classmethod"], "static": ["@staticmethod"]}.get(method, [])
        decorators += ["@contextmanager"] if name == "_deeper" else []
        keyword = "async def" if self.plan.is_async and may_await else "def"
        return decorators + under(f"{keyword} {name}({', '.join([*own, *parameters])})", body)

    def _declaration(self):
        if not self.plan.is_shared or self.plan.host == "class":
            return []
        return [f"{'nonlocal' if self.plan.host == 'closure' else 'global'} {self.plan.counter}"]

    def _function(self, name, callee):
        plan, parameters = self.plan, []
        for parameter, default in signature(plan):
            annotation = f": {plan.declared}" if parameter == plan.counter and plan.declared else ""
            star = "*, " if parameter == "flag" else ""
            parameters.append(f"{star}{parameter}{annotation}" + (f"={default}" if default else ""))
        if plan.host == "lambdas":
            self.callees = [callee]
            value = f"{self.number()} if {self.at_limit()} else {self.recursion()}"
            return [f"{name} = lambda {', '.join(parameters)}: {value}"]
        may_cache = plan.kind == "plain" and not plan.is_shared and "things" not in plan.parameters
        decorators = (
            ["@cache"] if may_cache and plan.method in ("", "self") and self.dice.chance(0.04) else []
        )
        opening = self._declaration()
        if plan.parameters.get(plan.counter) == "None":
            opening = under(f"if {plan.counter} is None", [f"{plan.counter} = {plan.start}"])
        return decorators + self._define(name, parameters, opening + self.body(callee))

    def _callers_parameters(self):
        wanted = ["things"] if "things" in self.plan.parameters else []
        return [*wanted, "given", *(["limit=3"] if self.plan.limit == "limit" else [])]

    def _caller(self):
        dice, plan = self.dice, self.plan
        values = {
            "things": "things",
            "size": dice.choice(["given", "3"]),
            "limit": dice.choice(["limit", "4"]),
            "flag": dice.choice(["True", "False"]),
            plan.counter: dice.weighted({str(plan.start): 6, "given": 3, self.literal(): 2, "70": 0.4}),
        }
        call = self.result_of(f"{plan.receiver}{plan.names[0]}({self.arguments(values, leaves_out=0.5)})")
        lines = under("if given < 0", ["raise ValueError('negative')"]) if dice.chance(0.15) else []
        if plan.is_shared and dice.chance(0.4):
            lines.append(f"{plan.counter} = {values[plan.counter]}")
        if dice.chance(0.1):
            return lines + under("try", [f"return {call}"]) + under("except OSError", ["return 0"])
        lines.append(f"result = {call}")
        if dice.chance(0.25):
            subject = plan.counter if plan.is_shared else "result"
            lines.append(f"assert {subject} {dice.choice(ORDERS)} {self.literal()}")
        return [*lines, "return result"]

    def _helpers(self):
        dice, plan, x = self.dice, self.plan, self.plan.counter
        forward, back = "+-" if plan.rises else "-+"
        enter, leave = f"{x} {forward}= 1", f"{x} {back}= 1"
        beyond = dice.choice([">= 3", "> 4", "== 4"] if plan.rises else ["< 0", "<= 0", "== 0"])
        check = dice.choice(
            [under(f"if value {beyond}", ["raise LookupError('limit')"]), [f"assert not value {beyond}"]]
        )
        protected = [*under("try", ["yield"]), *under("finally", [leave])]
        bodies = {
            "advance": (["value"], [f"return value {forward} 1"]),
            "check": (["value"], check),
            "run": (["task"], ["return task()"]),
            "enter": ([], [*self._declaration(), enter]),
            "leave": ([], [*self._declaration(), leave]),
            "deeper": ([], [*self._declaration(), enter, *dice.choice([protected, ["yield", leave]])]),
        }
        lines = []
        for name in sorted(self.helpers):
            lines += self._define(f"_{name}", *bodies[name], may_await=False)
        if plan.is_shared and dice.chance(0.1):  # Unknown code is handed this.
            lines += self._define("reset", [], [*self._declaration(), f"{x} = {plan.start}"], may_await=False)
        return lines
