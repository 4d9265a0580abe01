"""Remote procedure calls with reconnection."""

import logging

_LOGGER = logging.getLogger(__name__)


class Stub:
    def __init__(self, channel):
        self.channel = channel

    async def invoke(self, method, request, budget=4):
        try:
            return await self.channel.unary(method, request)
        except ConnectionError:
            if budget < 1:
                raise
            return await self._again(method, request, budget)

    async def _again(self, method, request, budget):
        _LOGGER.debug("retrying %s, %d left", method, budget - 1)
        await self.channel.reconnect()
        return await self.invoke(method, request, budget - 1)
