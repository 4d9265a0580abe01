"""A guarded `walk` whose way back, or whose counter, is hidden in classes, callbacks or a second file.

The main way round usually advances the measure. A side way may come back without doing so, or undo it.
"""

import re
from string import Template

from tests.differential.files import DIVIDER, MAIN, OTHER
from tests.differential.generator.plan import Dice
from tests.differential.generator.routes import ROUTES
from tests.differential.generator.text import module_text, under

_DECORATOR = """\
def traced(task):
    @wraps(task)
    def wrapper(*rest, **named):
        {}
    return wrapper"""


def objects(seed):
    writer = _Objects(Dice(seed))
    text = writer.text()
    return text.replace("load", "things") if writer.measure == "slice" else text  # Starts go by the name.


class _Objects:
    def __init__(self, dice):
        self.dice = dice
        self.has_class = dice.chance(0.75)
        self.measure = dice.weighted({"parameter": 5, "shared": 4, "slice": 1, "visited": 1})
        self.far = dice.weighted({None: 6, "helpers": 2, "Base": self.has_class, "Sub": self.has_class})
        """What the second file holds."""
        self.members = {"Base": [], "Walker": [], "Sub": []}
        self.helpers = []
        self._kinds = list(ROUTES)

    def text(self):
        walk = self._walk()
        if self.has_class:
            parts = {"helpers": self.helpers, **self._classes(walk)}
        else:
            state = {"shared": ["depth = 0"], "visited": ["seen = set()"]}.get(self.measure, [])
            parts = {"helpers": self.helpers, "walk": state + walk}
        far = parts.pop(self.far, [])
        near = [line for part in parts.values() for line in part]
        if not far:
            return module_text(near).replace(f"{MAIN}.", "")
        if self.far == "Base":  # It may use the helpers, and cannot import them from a file that needs it.
            far, near = self.helpers + far, near[len(self.helpers) :]
        if self.far == "Sub":
            far = _imports(MAIN, near, far) + far
        else:
            near = _imports(OTHER, far, near) + near
            far = [f"import {MAIN}", *far] if f"{MAIN}." in "".join(far) else far
        return f"{module_text(near).replace(f'{MAIN}.', '')}{DIVIDER}\n{module_text(far)}"

    def _classes(self, walk):
        dice, members = self.dice, self.members
        state = {"shared": ["self.depth = 0"], "visited": ["self.seen = set()"]}.get(self.measure, [])
        members[dice.choice(["Base", "Walker", "Walker"])][:0] = under(
            "def __init__(self)", ["self.limit = 3", *state]
        )
        members["Walker"] += walk
        if dice.chance(0.15):
            parent = dice.weighted({"super()": 4, "super(Sub, self)": 1, "super(type(self), self)": 1})
            name = self._parameter.partition("=")[0]
            passed = dice.choice([name, name, "", f"{name} - 1" if name == "depth" else name])
            members["Sub"] += under(f"def walk(self, {self._parameter})", [f"{parent}.walk({passed})"])
        classes = {
            "Base": under("class Base", members["Base"]),
            "Walker": under("class Walker(Base)" if members["Base"] else "class Walker", members["Walker"]),
            "Sub": under("class Sub(Walker)", members["Sub"]),
        }
        return {name: lines for name, lines in classes.items() if members[name]}

    @property
    def _parameter(self):
        return {"parameter": "depth=0", "slice": "things=(1, 2, 3)", "visited": "key=0", "shared": ""}[
            self.measure
        ]

    def _state(self, me, name):
        return f"{me}.{name}" if self.has_class else f"{MAIN}.{name}"

    def _walk(self):
        dice = self.dice
        limit = dice.choice(["3", "LIMIT", "self.limit" if self.has_class else "2"])
        depth, seen = ("self.depth", "self.seen") if self.has_class else ("depth", "seen")
        test, current, advanced = {
            "parameter": (f"depth {dice.choice(['>=', '>', '=='])} {limit}", "depth", "depth + 1"),
            "shared": (f"{depth} {dice.choice(['>=', '>'])} {limit}", "0", "0"),
            "slice": ("not things", "things", "things[1:]"),
            "visited": (f"key in {seen}", "key", "pick(1)"),
        }[self.measure]
        guard = under(f"if {test}", [dice.choice(["return 0", "raise LookupError('limit')"])])
        guard += [f"{seen}.add(key)"] if self.measure == "visited" else []
        hops = dice.weighted({0: 5, 1: 4, 2: 1})
        main = self._sometimes(self._way(hops, "self", advanced if dice.chance(0.9) else current, self._call))
        if self.measure == "shared":
            leave = [f"{depth} -= 1"]
            main = dice.choice([main, main + leave, under("try", main) + under("finally", leave)])
            main = [f"{depth} += 1", *main]
        side = []
        if hops == 0 or dice.chance(0.3):
            goal = dice.weighted({self._call: 5, self._spoil: 4, self._idle: 2})
            side = self._sometimes(
                self._way(dice.choice([1, 1, 2]), "self", dice.choice([current, advanced]), goal)
            )
        body = dice.weighted({0: 1, 1: 6, 2: 3})
        body = [side + guard + main, guard + side + main, guard + main + side][body]
        if self.measure == "shared" and not self.has_class:
            body.insert(0, "global depth")
        return self._decorator() + under(f"def walk({'self, ' * self.has_class}{self._parameter})", body)

    def _decorator(self):
        if not self.dice.chance(0.1):
            return []
        again = f"task({'rest[0]' * self.has_class})"
        self.helpers += _DECORATOR.format(
            self.dice.choice(["return task(*rest, **named)", f"return {again}"])
        ).splitlines()
        return ["@traced"]

    def _sometimes(self, lines):
        site = self.dice.randrange(2, 80)
        headings = [None, f"if flip({site})", f"for item in items({site})"]
        return under(heading, lines) if (heading := self.dice.choice(headings)) else lines

    def _call(self, me, value):
        if self.has_class and self.dice.chance(0.04):
            return [f"notify(92, {me})"]
        is_passed = self.measure != "shared" and value is not None and self.dice.chance(0.93)
        return [f"{self._state(me, 'walk')}({value if is_passed else ''})"]

    def _spoil(self, me, value):
        """Undo the progress, or move the limit."""
        ways = [f"{me}.limit += 1", f"{me}.__init__()"] if self.has_class else []
        if (
            self.measure == "shared"
            and (self.has_class or self.far == "helpers")
            and me != "self" * (not self.has_class)
        ):
            depth = self._state(me, "depth")
            ways += [f"{depth} = 0", f"{depth} -= 1"]
            ways += [f"setattr({me}, 'depth', 0)", f"vars({me}).update(depth=0)"] if self.has_class else []
        if self.measure == "visited":
            ways += [f"{self._state(me, 'seen')}.clear()"]
        return [self.dice.choice(ways)] if ways else self._call(me, value)

    def _idle(self, me, value):
        return ["pass"]

    def _way(self, hops, me, value, goal):
        """The statements that lead to a goal by so many routes. `value` is `None` once it is lost."""
        dice = self.dice
        if hops == 0:
            return goal(me, value)
        options = {
            kind: [route for route in ROUTES[kind] if self.has_class or not route.needs_object]
            for kind in self._kinds
        }
        weights = {kind: min(len(routes), 6) for kind, routes in options.items()}
        if not any(weights.values()):
            return goal(me, value)
        self._kinds.remove(kind := dice.weighted(weights))
        route = dice.choice(options[kind])
        arrives = "load" if route.carries and value is not None else None
        onward = self._way(hops - 1, route.me or me, arrives, goal)
        words = {
            "me": me,
            "value": value or "0",
            "pass": f"{me}," * self.has_class,
            "take": "owner," * self.has_class,
        }

        def filled(text, next_lines=onward):
            lines = []
            for line in Template(text).substitute(words).strip().splitlines():
                indent = line.removesuffix("NEXT")
                lines += [indent + each for each in next_lines] if indent != line else [line]
            return lines

        self.helpers += filled(route.helper)
        home = dice.weighted({"Walker": 5, "Base": 2, "Sub": 2})
        self.members[home] += filled(route.member)
        if home == "Sub":  # What the class itself shows is harmless.
            self.members["Walker"] += filled(route.member, ["pass"])
        return filled(route.use)


def _imports(module, definitions, users):
    defined = re.findall(r"(?m)^(?:def |class )?(\w+)(?: =|\(|:)", "\n".join(definitions))
    used = set(re.findall(r"(?<![.\w])\w+", "\n".join(users)))
    names = [name for name in dict.fromkeys(defined) if name in used]
    return [f"from {module} import {', '.join(names)}"] if names else []
