"""Cloud thermostat integration."""

import asyncio
import logging

log = logging.getLogger(__name__)

RETRIES = 4


class UpdateFailed(Exception):
    pass


class ThermostatApi:
    def __init__(self, session, auth):
        self._session = session
        self._auth = auth
        self.available = True

    async def async_set_target(self, zone, degrees):
        await self._call(f"zones/{zone}", {"target": degrees})

    async def async_zones(self):
        return (await self._call("zones", None))["zones"]

    async def _call(self, path, body, pause=0, tries=0):
        if pause:
            await asyncio.sleep(pause)
        try:
            async with self._session.post(path, json=body, headers=self._auth.headers()) as reply:
                data = await reply.json()
        except (asyncio.TimeoutError, ConnectionError) as err:
            if tries >= RETRIES:
                self.available = False
                raise UpdateFailed(path) from err
            log.info("%s failed: %s", path, err)
            return await self._call(path, body, 1, tries + 1)
        self.available = True
        return data
