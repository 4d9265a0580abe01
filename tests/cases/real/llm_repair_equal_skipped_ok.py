"""Structured output with repair prompts."""

import json
import logging

log = logging.getLogger(__name__)

REPAIR_COST = 2


class Extractor:
    def __init__(self, llm, validate):
        self.llm = llm
        self.validate = validate
        self.usage = []

    def extract(self, text):
        return self._complete([{"role": "user", "content": text}], credits=5)

    def _complete(self, messages, *, credits):
        raw = self.llm.chat(messages)
        self.usage.append(raw.tokens)
        try:
            return self.validate(json.loads(raw.text))
        except ValueError as problem:
            log.warning("bad output: %s", problem)
            if credits <= 0:
                raise
            return self._repair(messages, raw.text, problem, credits)

    def _repair(self, messages, answer, problem, balance):
        follow_up = messages + [
            {"role": "assistant", "content": answer},
            {"role": "user", "content": f"Fix this: {problem}"},
        ]
        return self._complete(follow_up, credits=balance - REPAIR_COST)
