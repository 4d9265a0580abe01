"""A counter that advances, under a limit that is another parameter and moves along with it."""

from c1pvass_frontend.program.expressions import Variable
from c1pvass_frontend.program.instructions import Call
from c1pvass_frontend.program.linear import offset
from c1pvass_lint.findings import Evidence, Note
from c1pvass_lint.study.counters import Counter
from c1pvass_lint.study.defect import Defect, line_of
from c1pvass_lint.study.intent import is_used
from c1pvass_lint.study.limits import Limit
from c1pvass_lint.study.starts import at_rest
from c1pvass_lint.study.study import Study


def receding(study: Study, counter: Counter, limit: Limit) -> Defect | None:
    procedure, other = limit.procedure, next(iter(limit.others))
    if len(limit.others) > 1 or not isinstance(other, Variable) or other not in procedure.parameters:
        return None
    if study.program.cycle != [procedure] or not _is_only_limit_on_a_count(study, counter, limit, other):
        return None
    if _may_get_nearer(study, limit, other):
        return None
    span = study.program.code[min(limit.guarded)].span
    return Defect(
        span,
        f"the limit on {line_of(limit.span, span)} is never reached:"
        f" {other} moves along with {limit.variable} in {procedure.name}()",
        procedure,
        Evidence("exhausted", f"no path brings {limit.variable} any nearer to {other}"),
        counter.copies | {other},
        (Note(limit.span, "the limit"),),
    )


def _is_only_limit_on_a_count(study: Study, counter: Counter, limit: Limit, other: Variable) -> bool:
    """The two ends of a window that slides move together too, but something else stops them."""
    is_window = study.program.facts[limit.variable].is_index or (
        limit.validates and is_used(study, frozenset([other]))
    )
    starts_low = at_rest(study, limit.procedure).get(limit.variable) in (0, 1)
    counts_up = limit.direction > 0 and any(step.change > 0 for step in counter.steps)
    stepped = (each for each in study.counters if each.is_stepped and other not in each.copies)
    limits = [limit for each in {counter, *stepped} for limit in each.limits]
    return starts_low and counts_up and not is_window and len(limits) == 1


def _may_get_nearer(study: Study, limit: Limit, other: Variable) -> bool:
    paths = study.all_paths[limit.procedure]
    for node, call in study.program.find(Call, limit.procedure):
        for state in paths.states.get(node, ()):
            change = 0
            for each in (limit.variable, other):
                step = offset(paths.value(state, study.flow.incoming(call, each)), each)
                if step is None:
                    return True
                change += step * limit.form.coefficient(each)
            if change < 0:
                return True
    return False
