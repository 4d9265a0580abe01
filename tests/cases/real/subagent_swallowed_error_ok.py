"""Agent that delegates work to sub-agents."""

import logging

log = logging.getLogger(__name__)


class ToolError(Exception):
    pass


class Orchestrator:
    def __init__(self, planner, settings):
        self.planner = planner
        self.settings = settings
        self.delegation_depth = 0

    async def solve(self, task):
        plan = await self.planner.plan(task)
        if plan.answer is not None:
            return plan.answer
        return "\n".join([await self._delegate(sub) for sub in plan.subtasks])

    async def _delegate(self, task):
        if self.delegation_depth >= self.settings.max_delegation_depth:
            return "Cannot delegate any further."
        self.delegation_depth += 1
        try:
            result = await self.solve(task)
            return result
        except ToolError as exc:
            log.warning("sub-agent failed: %s", exc)
            return f"failed: {exc}"
        finally:
            self.delegation_depth -= 1
