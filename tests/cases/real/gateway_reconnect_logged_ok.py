"""Chat gateway connection."""

import asyncio
import logging

log = logging.getLogger(__name__)


class Gateway:
    def __init__(self, connector, url, max_reconnects=10):
        self.connector = connector
        self.url = url
        self.max_reconnects = max_reconnects
        self.socket = None

    async def start(self):
        await self._connect()
        await self.socket.send({"op": "identify"})

    async def _connect(self, attempt=0):
        try:
            self.socket = await self.connector(self.url)
        except OSError as exc:
            await self._failed(exc, attempt)

    async def _failed(self, exc, count):
        log.warning("connect failed (%d/%d): %s", count, self.max_reconnects, exc)
        if count >= self.max_reconnects:
            raise exc
        await asyncio.sleep(min(60, 2 ** count))
        await self._connect(count + 1)

    async def close(self):
        if self.socket is not None:
            await self.socket.close()
