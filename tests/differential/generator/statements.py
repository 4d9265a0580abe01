"""The bodies of the recursive functions, as lists of lines."""

from contextlib import contextmanager

from tests.differential.generator.expressions import ORDERS, Expressions
from tests.differential.generator.text import under

_DEEPEST = 2
_CAUGHT = ("OSError", "OSError", "ValueError", "(OSError, ValueError)", "Exception", "AssertionError")
_RARELY_CAUGHT = ("", "RecursionError", "ZeroDivisionError", "LookupError as error")


class Statements(Expressions):
    def __init__(self, dice, plan):
        super().__init__(dice, plan)
        self._level, self._in_loop, self._locals = 0, False, 0

    def body(self, callee):
        """A guard, a recursive call of `callee`, and random code around them."""
        dice, plan = self.dice, self.plan
        self.callees = [callee]
        with self._nested(levels=0):
            lines = self._noise()
            match dice.weighted({"before": 12, "around": 4, "helper": 1.5, "assert": 0.5, "none": 2}):
                case "before":
                    lines += under(f"if {self.at_limit()}", [self._stop()]) + self._noise() + self._descent()
                case "around":
                    test = self.at_limit(stops=False)
                    with self._nested(levels=0):
                        lines += under(f"if {test}", self._noise() + self._descent())
                case "helper":
                    lines += [self.helper("check", plan.counter), *self._descent()]
                case "assert":
                    lines += [f"assert {self.at_limit(stops=False)}", *self._descent()]
                case "none":
                    lines += self._descent()
            lines += self._noise()
            return lines + (["yield 0"] if plan.yields else [self._return()])

    @contextmanager
    def _nested(self, levels=1, loop=None):
        """Locals that are first set inside are not used after."""
        before = self._level, self._in_loop, list(self.integers)
        self._level += levels
        self._in_loop = self._in_loop if loop is None else loop
        yield
        self._level, self._in_loop, self.integers = before

    def _local(self):
        self._locals += 1
        self.integers.append(f"v{self._locals}")
        return self.integers[-1]

    def _noise(self):
        lines = []
        for _ in range(2):
            if self.dice.chance(self.plan.noise):
                lines += self._wrapped(self._filler) if self._may_nest(0.45) else self._simple()
        return lines

    def _may_nest(self, probability):
        return self._level < _DEEPEST and self.dice.chance(probability)

    def _filler(self):
        lines = self._noise()
        if self.dice.chance(0.15):
            lines += self._recursive_statement()
        if self.dice.chance(0.4):
            jumps = ["break", "continue"] if self._in_loop else []
            return [*lines, self.dice.choice([self._stop(), *jumps])]
        return lines or self._simple()

    def _return(self):
        if self.plan.yields:
            return "return"
        return f"return {self.plan.counter if self.plan.form == 'threaded' else self.number()}"

    def _stop(self):
        if self.dice.chance(0.01):
            return "sys.exit(1)"
        raised = self.dice.choice(["ValueError", "TimeoutError", "LookupError"])
        return f"raise {raised}('stop')" if self.dice.chance(0.3) else self._return()

    def _simple(self):
        dice, plan, x = self.dice, self.plan, self.variable()
        weights = {"work": 3, "print": 1, "local": 4, "update": 3, "assert": 2, "helper": 1, "pair": 1}
        weights |= {"swap": 0.5, "walrus": 0.5 * ("." not in x), "inner": 0.5 * ("." not in x)}
        weights |= {"yield": 3 * plan.yields, "await": 2 * plan.is_async, "flag": "flag" in plan.parameters}
        match dice.weighted(weights):
            case "work":
                return [self.outside("work", *([x] if dice.chance(0.3) else []))]
            case "print":
                return [f"print({x})"]
            case "local":
                value = self.number()
                return [f"{self._local()} = {value}"]
            case "update":
                return [dice.choice([f"{x} += 1", f"{x} -= 1", f"{x} //= 2", f"{x} = {self.number()}"])]
            case "assert":
                return [f"assert {dice.choice([f'{x} >= 0', f'{x} < 6', self.condition()])}"]
            case "helper":
                value = self.helper("advance", x)
                return [f"{self._local()} = {value}"]
            case "pair":
                value = dice.choice([f"divmod({x}, 2)", f"{self.number()}, {self.number()}"])
                return [f"{self._local()}, {self._local()} = {value}"]
            case "swap":
                y = dice.choice(self.integers)
                return [f"{x}, {y} = {y}, {x} {dice.choice('+-')} 1"]
            case "walrus":
                return [f"{self._local()} = {x} - ({x} := {x} {dice.choice('+-')} 1)"]
            case "inner":
                return self._inner(x, [f"{x} {dice.choice('+-')}= 1"])
            case "yield":
                return [f"yield {x}"]
            case "await":
                return [f"await {self.outside('pause')}"]
        return [f"flag = {dice.choice(['False', 'True', 'not flag', f'{x} > 1'])}"]

    def _inner(self, variable, body):
        """Define a function that writes one of this function's variables, and call it."""
        self._locals += 1
        is_global = variable == self.plan.counter and self.plan.is_shared and self.plan.host == "functions"
        declaration = f"{'global' if is_global else 'nonlocal'} {variable}"
        name = f"inner{self._locals}"
        call = f"{name}()" if self.dice.chance(0.8) else self.outside("invoke", name)
        return [*under(f"def {name}()", [declaration, *body]), call]

    def _wrapped(self, content):
        """A compound statement around the lines that `content` makes."""
        weights = {self._if: 8, self._for: 3, self._while: 1.5, self._try: 4, self._with: 1, self._match: 1}
        with self._nested():
            return self.dice.weighted(weights)(content)

    def _block(self, heading, content, loop=None):
        with self._nested(levels=0, loop=loop):
            return under(heading, content())

    def _maybe(self, probability, heading):
        return self._block(heading, self._filler) if self.dice.chance(probability) else []

    def _if(self, content):
        test = self.condition()
        if self.dice.chance(0.1):
            value = self.number()
            test = f"({self._local()} := {value}) {self.dice.choice(ORDERS)} {self.literal()}"
        lines = self._block(f"if {test}", content)
        return lines + self._maybe(0.15, f"elif {self.condition()}") + self._maybe(0.3, "else")

    def _for(self, content):
        x = self.variable()
        ranges = [f"range({x})", "range(2)", f"range({x}, 0, -1)", f"range(1, {x}, 2)", "(1, 2)"]
        source = self.outside("items") if self.dice.chance(0.55) else self.dice.choice(ranges)
        with self._nested(levels=0):
            target = x if "." not in x and self.dice.chance(0.05) else self._local()
            lines = self._block(f"for {target} in {source}", content, loop=True)
        return lines + self._maybe(0.1, "else")

    def _while(self, content):
        x = self.variable()
        test, first = self.dice.choice(
            [
                (self.outside("flip"), []),
                (f"{x} > {self.literal()}", [f"{x} -= 1"]),
                (f"{x} < {self.literal()}", [f"{x} += 1"]),
                ("True", under(f"if {self.outside('flip')}", ["break"])),
            ]
        )
        return self._block(f"while {test}", lambda: first + content(), loop=True) + self._maybe(0.1, "else")

    def _try(self, content):
        dice = self.dice
        caught = f"except {dice.choice(_CAUGHT if dice.chance(0.8) else _RARELY_CAUGHT)}"
        if dice.chance(0.08):
            return self._block("try", content) + self._block(caught, lambda: [*self._simple(), "raise"])
        if dice.chance(0.35):  # A retry.
            attempt = self.outside("work") if self.plan.yields else f"return {self.outside('work')}"
            return under("try", [attempt]) + self._block(caught, content)
        lines = self._block("try", content)
        if dice.chance(0.3):
            return lines + self._maybe(1, "finally")
        return lines + self._maybe(1, caught) + self._maybe(0.15, "else") + self._maybe(0.15, "finally")

    def _with(self, content):
        manager = self.dice.choice([self.outside("guard"), f"suppress({self.dice.choice(_CAUGHT[:3])})"])
        return self._block(f"with {manager}", content)

    def _match(self, content):
        dice, subject = self.dice, self.number()
        patterns = [self.literal(), f"{self.literal()} | {self.literal()}", f"_ if {self.atom()}"]
        if dice.chance(0.2):
            subject = f"{subject}, {self.variable()}"
            patterns = [f"{self.literal()}, _", f"_, {self.literal()}"]
        cases = self._block(f"case {dice.choice(patterns)}", self._filler)
        if "," not in patterns[0] and dice.chance(0.3):
            name = self._local()
            last = f"{name} if {name} {dice.choice(ORDERS)} {self.literal()}"
        else:
            last = dice.choice(["_", *patterns])
        return under(f"match {subject}", cases + self._block(f"case {last}", content))

    def _descent(self):
        """The recursive call, with the step that goes with it."""
        if self._may_nest(0.2 if self.plan.is_shared else 0.03):  # Go on with what a failed call left behind.
            with self._nested():
                return self._block("try", self._descent) + self._block("except Exception", self._descent)
        if self._may_nest(0.15 + self.plan.noise / 2):
            return self._wrapped(self._descent)
        if self.plan.is_shared:
            return self._shared_descent()
        lines = []
        if self.dice.chance(0.08):
            lines.append(f"{self.plan.counter} = {self.step(self.plan.counter)}")
        return lines + self._recursive_statement()

    def _shared_descent(self):
        dice, x = self.dice, self.plan.counter
        forward, back = "+-" if self.plan.rises else "-+"
        enter = dice.weighted({f"{x} {forward}= 1": 5, f"{x} = {self.step(x)}": 2})
        leave = f"{x} {back}= 1"

        def inner():
            with self._nested(levels=0):
                return self._noise() + self._recursive_statement()

        ways = {"pair": 4, "finally": 3, "kept": 3, "saved": 1, "manager": 2, "helpers": 2}
        match dice.weighted(ways | {"flag": 4 * ("flag" in self.plan.parameters)}):
            case "pair":
                return [enter, *inner(), leave]
            case "finally":
                return [enter, *under("try", inner()), *under("finally", [leave])]
            case "kept":
                return [enter, *inner()]
            case "saved":
                saved = self._local()
                return [f"{saved} = {x}", enter, *inner(), f"{x} = {saved}"]
            case "manager":
                return under(f"with {self.helper('deeper')}", inner())
            case "helpers":
                return [self.helper("enter"), *inner(), self.helper("leave")]
        return [*under("if flag", [enter]), *inner(), *under("if flag", [leave])]

    def _recursive_statement(self):
        dice, plan = self.dice, self.plan
        if plan.method == "self" and len(plan.names) == 1 and dice.chance(0.12):
            call = self.result_of(self.call(receiver="peer."))
            return under(f"for peer in {self.outside('peers', 'self')}", [call])
        if plan.kind != "plain" and dice.chance(0.1):
            return self._deferred(self.call(), self.result_of)
        if plan.yields:
            return self._relay()
        if plan.form == "threaded" and dice.chance(0.85):
            return [f"{plan.counter} = {self.result_of(self.call())}"]
        if plan.kind == "plain" and dice.chance(0.1):
            return self._indirect()
        value = self.recursion()
        match dice.weighted({"return": 4, "drop": 3, "keep": 3, "choose": 1}):
            case "return":
                return [f"return {value}"]
            case "drop":
                return [value]
            case "choose":
                test = self.condition()
                return [*under(f"if {test}", [f"return {value}"]), *under("else", [self._return()])]
        return [f"{self._local()} = {value}"]

    def _indirect(self):
        dice, x = self.dice, self.plan.counter
        call = self.call(receiver=self.plan.receiver)
        name, _, arguments = call.partition("(")
        match dice.choice(["helper", "unknown", "alias", "inner", "later"]):
            case "alias":
                self._locals += 1
                return [f"alias{self._locals} = {name}", f"alias{self._locals}({arguments}"]
            case "inner" if "." not in x:
                return self._inner(x, [f"{x} = {self.step(x)}", f"return {call}"])
            case "later":
                return self._deferred(f"({call} for each in range(2))", "sum({})".format)
            case way:
                thunk = dice.choice([f"lambda: {call}", f"partial({name}, {arguments}"])
                return [self.helper("run", thunk) if way == "helper" else self.outside("invoke", thunk)]

    def _deferred(self, lazy, result_of):
        """Make a generator or coroutine, and run it only after another statement."""
        self._locals += 1
        name = f"later{self._locals}"
        return [f"{name} = {lazy}", *self._simple(), result_of(name)]

    def _relay(self):
        loop = f"{'async ' * self.plan.is_async}for each in {self.call()}"
        match self.dice.weighted({"from": 4 * (not self.plan.is_async), "loop": 3, "busy": 1.5, "sum": 1}):
            case "from":
                return [f"yield from {loop.partition(' in ')[2]}"]
            case "loop":
                return under(loop, ["yield each"])
            case "busy":
                return self._block(loop, self._filler, loop=True)
        return [f"yield {self.result_of(loop.partition(' in ')[2])}"]
