"""Script engine for home automations."""

import logging

log = logging.getLogger(__name__)

ACTIONS = {"call": "_do_call", "sequence": "_do_sequence", "choose": "_do_choose"}


class Script:
    def __init__(self, hub, max_nesting=20):
        self.hub = hub
        self.max_nesting = max_nesting
        self._nesting = 0

    async def run(self, step):
        self._nesting += 1
        try:
            if self._nesting > self.max_nesting:
                raise RuntimeError("script nests too deeply")
            await getattr(self, ACTIONS[step["do"]])(step)
        finally:
            self._nesting -= 1

    async def _do_call(self, step):
        log.info("calling %s", step["service"])
        await self.hub.call(step["service"], **step.get("data", {}))

    async def _do_sequence(self, step):
        for inner in step["steps"]:
            await self.run(inner)

    async def _do_choose(self, step):
        for option in step["options"]:
            if self.hub.holds(option["when"]):
                chosen = option["then"]
                await self.run(chosen)
                break
