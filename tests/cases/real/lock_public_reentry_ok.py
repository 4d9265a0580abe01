"""Door lock commands over Bluetooth."""

import asyncio
import logging

log = logging.getLogger(__name__)

DEFAULT_ATTEMPTS = 3


class Disconnected(Exception):
    pass


class Busy(Exception):
    pass


class LockBase:
    def __init__(self, link):
        self._link = link

    async def _reconnect(self):
        await self._link.close()
        await self._link.open()


class DoorLock(LockBase):
    async def unlock(self):
        return await self.send(b"\x0a")

    async def send(self, frame, attempts=DEFAULT_ATTEMPTS):
        return await self._send_checked(frame, attempts)

    async def _send_checked(self, frame, left):
        try:
            return await self._link.write(frame)
        except (Busy, Disconnected) as err:
            if left <= 1:
                raise
            log.debug("write failed with %r, %d left", err, left - 1)
            if isinstance(err, Busy):
                await asyncio.sleep(0.25)
                return await self._send_checked(frame, left - 1)
            await self._reconnect()
            return await self.send(frame, left - 1)
