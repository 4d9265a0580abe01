"""Cut a program down while it still shows a disagreement of one kind."""

import ast
from random import Random

from tests.differential.checks import COUNTER_CHECKS
from tests.differential.scripts import Script
from tests.differential.starts import any_start
from tests.differential.trial import Trial

_SPOILT = (NameError, TypeError, AttributeError, ImportError)
"""A cut that leads to one of these has removed a definition, or made a counter of something else."""


def shrink(source, kind, checks=COUNTER_CHECKS):
    """A disagreement with another spelling, which would not be cut alike, leaves the program as it is."""
    check = next((check for check in checks if _shows(source, kind, check)), None)
    if check is None:
        return source
    before = None
    while source != before:
        before, place = source, 0
        while (smaller := _cut(source, place)) is not None:
            if len(smaller) < len(source) and _shows(smaller, kind, check):
                source = smaller
            else:
                place += 1
    return source


def _shows(source, kind, check):
    try:
        compile(source, "<cut>", "exec")
    except SyntaxError:
        return False
    trial = Trial(source)
    if not trial.public:
        return False
    dice = Random(0)
    direct = [trial.run(any_start(each, trial.probed, dice), Script()) for each in trial.entries * 4]
    errors = [each.error for run in trial.runs + direct for each in (run, *run.activations) if each.error]
    if any(issubclass(error, _SPOILT) for error in errors):
        return False
    return any(each.kind == kind for each in check(trial))


def _cut(source, place):
    """The program with one edit made, or `None` if there are not that many."""
    tree = ast.parse(source)
    for number, (parent, field, value) in enumerate(_edits(tree)):
        if number == place:
            setattr(parent, field, value)
            return ast.unparse(ast.fix_missing_locations(tree)) + "\n"
    return None


def _edits(tree):
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    for parent in ast.walk(tree):
        for field, value in ast.iter_fields(parent):
            if isinstance(value, ast.expr) and isinstance(getattr(value, "ctx", ast.Load()), ast.Load):
                if field not in ("func", "annotation"):
                    yield from ((parent, field, part) for part in _parts(value))
            elif isinstance(value, list):
                for place, item in enumerate(value):
                    if isinstance(item, ast.Import | ast.ImportFrom) and used & {
                        each.name for each in item.names
                    }:
                        continue  # Runs may never get to the use, and so would not show the damage.
                    for replacement in _replacements(item, field):
                        if (rest := [*value[:place], *replacement, *value[place + 1 :]]) or field != "body":
                            yield parent, field, rest


def _replacements(item, field):
    if isinstance(item, ast.stmt):
        yield []
        if not isinstance(item, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield from filter(None, (getattr(item, name, None) for name in ("body", "orelse", "finalbody")))
            yield from (part.body for name in ("handlers", "cases") for part in getattr(item, name, ()))
            yield [ast.Pass()]
    elif isinstance(item, ast.keyword | ast.match_case) or field == "decorator_list":
        yield []
    elif isinstance(item, ast.expr) and field in ("args", "comparators", "values"):
        yield from ([part] for part in _parts(item))


def _parts(expression):
    match expression:
        case ast.BinOp(left=left, right=right):
            return [left, right]
        case ast.BoolOp(values=values):
            return values
        case ast.IfExp(body=body, orelse=orelse):
            return [body, orelse]
        case ast.UnaryOp(operand=operand):
            return [operand]
        case ast.Call(func=ast.Name("min" | "max" | "abs" | "int"), args=arguments):
            return arguments
    return []
