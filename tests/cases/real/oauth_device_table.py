"""Device authorisation flow."""

import asyncio
import logging

log = logging.getLogger(__name__)


class DeviceFlow:
    def __init__(self, endpoint, interval=5, max_polls=60):
        self.endpoint = endpoint
        self.interval = interval
        self.max_polls = max_polls

    async def token(self, code, polls=0):
        reply = await self.endpoint.exchange(code)
        if "access_token" in reply:
            return reply["access_token"]
        handlers = {"authorization_pending": self._pending, "slow_down": self._slow_down}
        if reply["error"] not in handlers:
            raise PermissionError(reply["error"])
        return await handlers[reply["error"]](code, polls + 1)  # expect: CPV304

    async def _pending(self, code, number):
        log.debug("poll %d: waiting for the user", number)
        await asyncio.sleep(self.interval)
        return await self.token(code, number)  # expect: CPV304

    async def _slow_down(self, code, number):
        await asyncio.sleep(self.interval * 2)
        return await self.token(code, polls=number)  # expect: CPV304
