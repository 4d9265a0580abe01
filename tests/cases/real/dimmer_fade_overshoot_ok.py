"""Fades a dimmer up to full brightness."""

import asyncio
import logging

log = logging.getLogger(__name__)

FULL = 255
STEP = 5


class Dimmer:
    def __init__(self, bridge, light_id):
        self._bridge = bridge
        self._id = light_id
        self.is_on = False

    async def async_turn_off(self):
        await self._bridge.put(self._id, on=False)
        self.is_on = False

    async def async_fade_up(self, brightness, **attributes):
        if brightness >= FULL:
            await self._bridge.put(self._id, bri=FULL, **attributes)
            log.debug("%s: fade finished", self._id)
            return
        if not self.is_on:
            await self._bridge.put(self._id, on=True)
            self.is_on = True
        await self._bridge.put(self._id, bri=min(brightness, FULL), **attributes)
        await asyncio.sleep(0.1)
        await self.async_fade_up(brightness + STEP, **attributes)
