"""Numbers, conditions and recursive calls, as text."""

import re

ORDERS = ("<", "<=", ">", ">=", "==", "!=")


class Expressions:
    def __init__(self, dice, plan):
        self.dice, self.plan = dice, plan
        self.integers = [plan.counter, *(["size"] if "size" in plan.parameters else [])]
        """The variables that are sure to hold an integer here."""
        self.helpers = set()
        """The helpers that the module must define."""
        self.callees = []
        """The functions that the current one has yet to call, so that all form one cycle."""
        self._sites = 0
        self._tested = []

    def outside(self, function, *arguments):
        """A call of unknown code. Its first argument tells a script which call it is."""
        self._sites += 1
        return f"{function}({', '.join([str(self._sites), *arguments])})"

    def helper(self, name, *arguments):
        self.helpers.add(name)
        return f"{self.plan.receiver}_{name}({', '.join(arguments)})"

    def literal(self):
        return str(self.dice.choice([-3, -1, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 7]))

    def variable(self):
        return self.plan.counter if self.dice.chance(0.6) else self.dice.choice(self.integers)

    def number(self):
        dice, x = self.dice, self.variable()
        small = dice.choice([1, 2, 2, 3])
        match dice.weighted(
            {"bare": 8, "shifted": 5, "literal": 2, "operator": 4, "unknown": 1, "either": 0.5}
        ):
            case "bare":
                return x
            case "shifted":
                return f"{x} {dice.choice('+-')} {small}"
            case "literal":
                return self.literal()
            case "unknown":
                return self.outside("pick")
            case "either":
                return f"({self.number()} if {self.atom()} else {self.number()})"
        y = dice.choice(self.integers)
        return dice.choice(
            [
                *(f"({x} {symbol} {small})" for symbol in ("*", "//", "%", ">>", "&", "<<", "|", "^")),
                *(f"({x} {symbol} -{small})" for symbol in ("*", "//", "%", "&")),
                *(f"{x} {symbol} {y}" for symbol in "+-"),
                *(f"{name}({x}, {self.literal()})" for name in ("min", "max")),
                *(f"{name}({x})" for name in ("abs", "int", "-", "~")),
                f"{small} - {x}",
                f"6 // {x}",
                f"({x} or {small})",
                f"({x} and {small})",
            ]
        )

    def step(self, x):
        """The counter's next value: mostly one nearer to the limit."""
        forward, back = "+-" if self.plan.rises else "-+"
        scaled = ["* 2", "<< 1", "* 2 + 1"] if self.plan.rises else ["// 2", ">> 1", "% 3", f"& {x} - 1"]
        if self.dice.chance(0.04 + self.plan.noise / 4):
            return self.number()
        return self.dice.weighted(
            {
                f"{x} {forward} 1": 20,
                f"{x} {forward} 2": 3,
                f"{x} {forward} STEP": 1,
                f"{x} {self.dice.choice(scaled)}": 2,
                f"{x} {back} 1": 1,
                x: 2,
            }
        )

    def at_limit(self, stops=True):
        """The test that is meant to stop the recursion, or its opposite."""
        plan, x = self.plan, self.plan.counter
        symbol = self.dice.weighted({">=": 5, ">": 2, "==": 2} if plan.rises else {"<=": 5, "<": 2, "==": 3})
        if not stops:
            symbol = {">=": "<", ">": "<=", "<=": ">", "<": ">=", "==": "!="}[symbol]
        test = f"{x} {symbol} {plan.limit}"
        if plan.limit == "0" and self.dice.chance(0.15):
            test = f"not {x}" if stops else x
        elif self.dice.chance(0.1):
            test = f"0 {symbol} {plan.limit} - {x}"
        if plan.parameters.get("limit") == "None":
            test = f"(limit is not None and {test})" if stops else f"(limit is None or {test})"
        if self.dice.chance(plan.noise / 3):
            test = f"{test} {self.dice.choice(['and', 'or'])} {self.atom()}"
        return test

    def atom(self):
        dice, x = self.dice, self.variable()
        flag = 4 if "flag" in self.plan.parameters else 0
        match dice.weighted({"unknown": 5, "order": 7, "numbers": 2, "flag": flag, "other": 3}):
            case "unknown":
                return self.outside("flip")
            case "order":
                return f"{x} {dice.choice(ORDERS)} {self.literal()}"
            case "numbers":
                return f"{self.number()} {dice.choice(ORDERS)} {self.number()}"
            case "flag":
                return dice.choice(["flag", "flag", "not flag", "flag is True"])
        return dice.choice(
            [
                x,
                f"not {x}",
                f"{x} % 2 == {dice.choice('01')}",
                f"{x} {dice.choice(['in', 'not in'])} ({self.literal()}, {self.literal()})",
                f"{self.literal()} {dice.choice(ORDERS)} {x} {dice.choice(ORDERS)} {self.literal()}",
                f"isinstance({x}, int)",
            ]
        )

    def condition(self):
        if self._tested and self.dice.chance(0.1):
            return self.dice.choice(self._tested)
        if self.dice.chance(0.8):
            atom = self.atom()
            self._tested += [] if re.search(r"\bv\d", atom) else [atom]  # A local may go out of use.
            return atom
        joined = f"{self.atom()} {self.dice.choice(['and', 'or'])} {self.atom()}"
        return f"not ({joined})" if self.dice.chance(0.2) else joined

    def call(self, receiver=None):
        """A call into the cycle, not yet awaited or iterated."""
        dice, plan = self.dice, self.plan
        name = self.callees.pop() if self.callees else dice.choice(plan.names)
        values = {
            "things": "things",
            "size": dice.choice(["size", "size - 1", "size - 1", "size // 2"]),
            "limit": "limit",
            "flag": dice.choice(["flag", "flag", "False", "True", "not flag"]),
            plan.counter: self.step(self.variable() if dice.chance(0.3) else plan.counter),
        }
        if dice.chance(0.01):
            values[plan.counter] = dice.choice([f"{plan.counter} * {plan.counter}", f"{plan.counter} ** 2"])
        if dice.chance(0.02):
            values = {key: values[key] for key in plan.parameters}
            arguments = "**{" + ", ".join(f"'{key}': {value}" for key, value in values.items()) + "}"
        else:
            arguments = self.arguments(values, leaves_out=0.1)
        return f"{receiver}{name}({arguments})" if receiver is not None else self._spelt(name, arguments)

    def _spelt(self, name, arguments):
        dice, plan = self.dice, self.plan
        function, other = plan.receiver + name, plan.receiver + dice.choice(plan.names)
        ways = {f"{function}({arguments})": 40}
        if plan.method == "self":
            ways[f"Walker.{name}(self, {arguments})"] = 1
            ways[f"getattr(self, '{name}')({arguments})"] = 1
        if dice.chance(0.015):
            return f"{{True: {function}, False: {other}}}[{self.outside('flip')}]({arguments})"
        return dice.weighted(ways)

    def arguments(self, values, leaves_out):
        written, by_keyword = [], False
        for name, default in signature(self.plan):
            is_left_out = default is not None and self.dice.chance(leaves_out)
            by_keyword = by_keyword or is_left_out or name == "flag" or self.dice.chance(0.15)
            if not is_left_out:
                written.append(f"{name}={values[name]}" if by_keyword else values[name])
        return ", ".join(written)

    def result_of(self, call):
        """An integer, got by running a call to its end."""
        return {
            "plain": call,
            "generator": f"sum({call})",
            "async": f"(await {call})",
            "async generator": f"sum([each async for each in {call}])",
        }[self.plan.kind]

    def recursion(self):
        """An integer expression that recurses."""
        dice = self.dice
        if self.plan.kind != "plain" or not dice.chance(self.plan.noise):
            return self.result_of(self.call())
        source = dice.choice([self.outside("items"), "range(2)", f"range({self.variable()})"])
        match dice.choice(["sum", "list", "any", "either", "and", "twice", "scaled", "shadow"]):
            case "shadow" if "." not in (x := self.plan.counter):
                return f"sum([{self.call()} for {x} in range({x} - 2, {x})])"
            case "sum":
                return f"sum({self.call()} for each in {source})"
            case "list":
                return f"len([{self.call()} for each in {source} if {self.atom()}])"
            case "any":
                return f"int(any({self.call()} for each in {source}))"
            case "either":
                return f"({self.call()} if {self.condition()} else {self.number()})"
            case "and":
                return f"({self.variable()} {dice.choice(['and', 'or'])} {self.call()})"
            case "twice":
                return f"{self.call()} + {self.call()}"
        return f"{self.variable()} {dice.choice('+-')} {self.call()}"


def signature(plan):
    """The parameters and their defaults, in an order that Python accepts."""
    return sorted(plan.parameters.items(), key=lambda item: item[1] is not None)
