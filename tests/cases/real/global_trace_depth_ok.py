"""Tracing rule evaluation."""

import logging

log = logging.getLogger(__name__)

_depth = 0


def prove(goal, rules, facts) -> bool:
    global _depth
    if _depth > 40:
        return False
    log.debug("%s? %s", "  " * _depth, goal)
    _depth += 1
    for rule in rules.concluding(goal):
        if all(prove(premise, rules, facts) for premise in rule.premises):
            _depth -= 1
            return True
    _depth -= 1
    return goal in facts
