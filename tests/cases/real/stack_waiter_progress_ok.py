"""Waits for a cloud stack to settle."""

import dataclasses
import logging
import time

log = logging.getLogger(__name__)

DONE = ("CREATE_COMPLETE", "UPDATE_COMPLETE")


@dataclasses.dataclass
class StackWaiter:
    api: object
    delay: float = 5.0
    max_polls: int = 120

    def deploy(self, name, template):
        self.api.create_stack(name, template)
        return self.wait(name)

    def wait(self, name, polls=0):
        stack = self.api.describe(name)
        if stack["status"] in DONE:
            return stack["outputs"]
        if stack["status"].endswith("FAILED"):
            raise RuntimeError(stack["reason"])
        if polls % 12 == 0:
            log.info("%s is still %s", name, stack["status"])
        if polls >= self.max_polls:
            raise TimeoutError(name)
        time.sleep(self.delay)
        return self.wait(name, polls + 1)
