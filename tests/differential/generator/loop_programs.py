"""Counted loops, right and wrong, in the hosts and with the random code of the recursive programs."""

from dataclasses import replace

from tests.differential.generator.module import Module
from tests.differential.generator.plan import Dice, draw_plan
from tests.differential.generator.text import module_text, under


def loops(seed):
    dice = Dice(seed)
    while (plan := draw_plan(dice)).host == "lambdas" or plan.limit == "70":
        pass
    plan = replace(plan, names=plan.names[:1], noise=dice.choice([0, 0, 0.1, 0.2]), declared="")
    return module_text(_Loops(dice, plan).lines())


class _Loops(Module):
    def body(self, callee):
        dice, plan = self.dice, self.plan
        lines = [f"{plan.counter} = {plan.start}"] if dice.chance(0.6) else []
        with self._nested(levels=0):
            lines += self._counted_while() if dice.chance(0.7) else self._counted_for()
            if dice.chance(0.1):
                lines = under(f"for each in {self.outside('items')}", lines)
        return lines + self._noise() + (["yield 0"] if plan.yields else [self._return()])

    def _recursive_statement(self):
        """Nothing recurses here."""
        return [self.outside("work")]

    def _attempt(self, on_failure):
        """Try something, and leave the loop if it works."""
        dice = self.dice
        leave = dice.choice(["break", self._return()])
        wait = ["time.sleep(0)"] if dice.chance(0.3) else []
        match dice.weighted({"try": 5, "if": 3, "else": 2, "always": 1}):
            case "try":
                return under("try", [self.outside("work"), leave]) + under(
                    "except OSError", on_failure + wait or ["pass"]
                )
            case "if":
                return under(f"if {self.outside('flip')}", [leave]) + on_failure + wait
            case "else":
                return [*under(f"if {self.outside('flip')}", [*wait, *on_failure, "continue"]), leave]
        return [self.outside("work"), *on_failure]

    def _counted_while(self):
        dice, step = self.dice, self._loop_step()
        exit_test = under(f"if {self.at_limit()}", [dice.choice(["break", self._stop()])])
        heading, check = dice.weighted(
            {
                (self.at_limit(stops=False), ()): 6,
                (f"{self.at_limit(stops=False)} and {self.outside('flip')}", ()): 1,
                ("True", tuple(exit_test)): 3,
            }
        )
        with self._nested(loop=True):
            skip = self._skip(step) if dice.chance(0.3) else []
            match dice.weighted({"first": 3, "failure": 4, "last": 3, "finally": 1}):
                case "first":
                    body = [*step, *check, *skip, *self._noise(), *self._attempt([])]
                case "failure":
                    body = [*skip, *self._noise(), *self._attempt([*step, *check])]
                case "last":
                    body = [*check, *skip, *self._attempt([]), *self._noise(), *step]
                case "finally":
                    body = [*check, *under("try", skip + self._attempt([])), *under("finally", step)]
        otherwise = under("else", [self._stop()]) if dice.chance(0.15) else []
        return under(f"while {heading}", body) + otherwise

    def _skip(self, step):
        """A `continue`, which may or may not be forced to repeat."""
        dice, x = self.dice, self.plan.counter
        near = self.plan.start + dice.choice([0, 1, 2]) * (1 if self.plan.rises else -1)
        test = dice.choice([f"{x} == {near}", f"{x} % 2 == 1", self.outside("flip"), self.condition()])
        before = dice.choice([[], [], step, [self.outside("work")], [f"print({x})"]])
        return under(f"if {test}", [*before, "continue"])

    def _loop_step(self):
        dice, plan, x = self.dice, self.plan, self.plan.counter
        forward, back = "+-" if plan.rises else "-+"
        step = f"{x} {forward}= 1"
        right = {"plain": 8, "any": 3, "helper": 2, "inner": 1 * ("." not in x), "copy": 1, "sometimes": 1}
        right |= {"streak": 1, "limit": 3 * (plan.limit in ("self.limit", "len(things)"))}
        wrong = {"none": 3, "lost": 2, "sign": 2, "misspelt": 2, "cancelled": 1, "double": 2, "back": 1}
        match dice.weighted(right | wrong):
            case "any":
                return [f"{x} = {self.step(x)}"]
            case "helper":
                return [self.helper("enter") if plan.is_shared else f"{x} = {self.helper('advance', x)}"]
            case "inner":
                return self._inner(x, [step])
            case "copy":
                return [f"later = {x} {forward} 1", f"{x} = later"]
            case "sometimes":
                return under(f"if {self.outside('flip')}", [step])
            case "streak":
                return [f"{x} = {x} {forward} 1 if {self.outside('flip')} else {plan.start}"]
            case "limit":
                return ["self.limit -= 1" if plan.limit == "self.limit" else "del things[-1:]"]
            case "none":
                return ["pass"]
            case "lost":
                return [f"{x} {forward} 1"]
            case "sign":
                return [f"{x} = {forward}1"]
            case "misspelt":
                return [f"{x}s = {x} {forward} 1"]
            case "cancelled":
                return [step, f"{x} {back}= 1"]
            case "double":
                return [f"{x} {forward}= 2"]
            case "back":
                return [f"{x} {back}= 1"]
        return [step]

    def _counted_for(self):
        dice, plan = self.dice, self.plan
        is_usable = plan.rises and plan.parameters.get("limit") != "None"
        end = plan.limit if is_usable else dice.choice([plan.counter, "3", "LIMIT"])
        ranges = {end: 8, f"0, {end}": 1, f"1, {end}": 2, f"1, {end} + 1": 3, f"{end} + 1": 3}
        ranges |= {f"{end}, 0, -1": 1, f"{end}, -1, -1": 0.5, f"0, {end}, 2": 0.5}
        turn = dice.weighted({"turn": 6, "turn + 1": 1})
        last = dice.weighted({end: 6, f"{end} - 1": 3, "0": 0.5})
        give_up = [dice.choice(["raise LookupError('gave up')", self._stop()])]
        with self._nested(loop=True):
            self.integers.append("turn")
            if dice.chance(0.6):
                check = under(f"if {turn} {dice.weighted({'==': 5, '>=': 3, '>': 1})} {last}", give_up)
            else:
                test = f"{turn} {dice.weighted({'<': 5, '<=': 1, '!=': 1})} {last}"
                check = under(f"if {test}", ["continue"]) + dice.choice([give_up, under("else", give_up)])
            moved = [dice.choice(["turn += 1", f"{plan.counter} -= 1"])] if dice.chance(0.15) else []
            body = self._noise() + moved + self._attempt(check)
        return under(f"for turn in range({dice.weighted(ranges)})", body)
