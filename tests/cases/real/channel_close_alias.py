"""Asynchronous message channel."""

import logging

_LOGGER = logging.getLogger(__name__)


class Channel:
    def __init__(self, writer):
        self._writer = writer
        self._pending = []

    async def close(self):
        _LOGGER.debug("closing with %d frames queued", len(self._pending))
        await self.shutdown()  # expect: CPV101

    async def shutdown(self):
        for frame in self._pending:
            self._writer.write(frame)
        self._pending.clear()
        await self.close()  # expect: CPV101
