"""Tool-calling agent loop."""

import dataclasses
import logging

log = logging.getLogger(__name__)


@dataclasses.dataclass
class Agent:
    model: object
    tools: dict
    max_turns: int = 12
    turn: int = 0
    history: list = dataclasses.field(default_factory=list)

    async def ask(self, prompt):
        self.history.append({"role": "user", "content": prompt})
        return await self._step(0)

    async def _step(self, turn):
        if turn >= self.max_turns:  # expect: CPV201
            log.warning("turn budget spent")
            return "Stopped: too many turns."
        reply = await self.model.complete(self.history)
        self.history.append(reply)
        if not reply.get("tool_calls"):
            return reply["content"]
        return await self._run_tools(reply["tool_calls"], turn)  # expect: CPV201

    async def _run_tools(self, calls, current):
        for call in calls:
            try:
                result = await self.tools[call["name"]](**call["arguments"])
            except Exception as exc:
                log.exception("tool failed")
                result = f"error: {exc}"
            self.history.append({"role": "tool", "content": result})
        self.turn = current + 1
        return await self._step(current)  # expect: CPV201
