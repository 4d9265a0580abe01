"""Every trace is a run of the model, in both signs, and the engine's answers allow for it."""

from collections import defaultdict
from itertools import product

from tests.differential.checks.proofs import arms_taken
from tests.differential.replay import Replay, Unmatched
from tests.differential.trial import Disagreement

_MOST_COUNTERS = 2


def models(trial):
    if not trial.insides:
        return
    for number, sign in product(range(min(len(trial.insides.counters), _MOST_COUNTERS)), (1, -1)):
        for roots, traces in _groups(trial, number, sign):
            if relaxed := trial.insides.relaxed(number, sign, roots):
                trial.tally["models"] += 1
                yield from _answers(trial, relaxed, traces)
                yield from _invariant(trial, relaxed, traces) if trial.insides.runs_in_order else ()


def _groups(trial, number, sign):
    """Roots, each with the traces that start there.

    The open functions cover all traces, but with a counter that may start as high as it likes. So one
    start value also gets a model of its own: the one that takes the model's counter lowest.
    """
    insides, holders = trial.insides, trial.insides.counters[number]
    yield dict.fromkeys(sorted(insides.open)), _traces(trial, insides.open)
    by_start = defaultdict(list)
    for run, root in _traces(trial, insides.cycle):
        if (value := root.values.get(holders.get(root.function))) is not None:
            by_start[value, root.function].append((run, root))
    if by_start:
        value, function = min(by_start, key=lambda start: sign * start[0])
        yield {function: value}, by_start[value, function]


def _traces(trial, functions):
    return [
        (run, root)
        for run in trial.runs
        for root in trial.outermost(run, lambda each: each.function in functions)
    ]


def _answers(trial, relaxed, traces):
    for run, root in traces:
        family = root.family()
        for arm, _ in set(arms_taken(trial.insides, family)) - relaxed.reached:
            yield Disagreement("model misses an arm", f"{relaxed.title}: {arm} is taken by {run}")
        for activation in family:
            extreme = relaxed.extremes.get(activation.function)
            value = activation.values.get(relaxed.holders.get(activation.function))
            if None not in (extreme, value) and relaxed.sign * (value - extreme) > 0:
                yield Disagreement(
                    "model's bound is passed", f"{relaxed.title}: {value} passes {extreme} in {run}"
                )


def _invariant(trial, relaxed, traces):
    replay = Replay(relaxed, trial.insides.functions)
    for run, root in traces:
        trial.tally["replayed traces"] += 1
        try:
            replay.check(root)
        except Unmatched as reason:
            yield Disagreement("model cannot replay a trace", f"{relaxed.title}: {reason}, for {run}")
