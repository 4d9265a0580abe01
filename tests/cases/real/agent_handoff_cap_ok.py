"""Streaming agent runner with hand-offs."""

import logging

log = logging.getLogger(__name__)


class MaxTurnsExceeded(Exception):
    pass


class Runner:
    def __init__(self, registry, tracer):
        self.registry = registry
        self.tracer = tracer

    def stream(self, agent, messages, turn=0, max_turns=25):
        if turn >= max_turns:
            raise MaxTurnsExceeded(max_turns)
        with self.tracer.span(agent.name, turn=turn):
            reply = agent.respond(messages)
        yield reply
        if reply.handoff:
            yield from self._hand_off(reply, messages, turn + 1, max_turns)
        elif reply.tool_calls:
            results = [call.run() for call in reply.tool_calls]
            yield from self.stream(agent, messages + results, turn + 1, max_turns)

    def _hand_off(self, reply, messages, step, cap):
        target = self.registry[reply.handoff]
        log.info("step %d of %d: over to %s", step, cap, target.name)
        yield from self.stream(target, messages + [reply], step, cap)
