"""Rule engine for access policies."""

import logging

log = logging.getLogger(__name__)

MAX_RULE_DEPTH = 1500  # expect: CPV103


class RuleEngine:
    def __init__(self, facts):
        self.facts = facts
        self.trace = []

    def allowed(self, policy):
        verdict = self.evaluate(policy["condition"])
        log.info("%s -> %s", policy["name"], verdict)
        return verdict

    def evaluate(self, rule, depth=0):
        if depth >= MAX_RULE_DEPTH:  # expect: CPV103
            raise ValueError("policy is nested too deeply")
        if "fact" in rule:
            return self.facts.get(rule["fact"]) == rule["equals"]
        return self._combine(rule, depth)

    def _combine(self, rule, depth):
        self.trace.append(rule["op"])
        results = []
        for operand in rule["of"]:
            results.append(self._operand(operand, depth))
        return all(results) if rule["op"] == "all" else any(results)

    def _operand(self, operand, depth):
        result = self.evaluate(operand, depth + 1)
        return not result if operand.get("negate") else result
