"""Cloud thermostat API."""

import logging

_LOGGER = logging.getLogger(__name__)


class Thermostat:
    def __init__(self, session, account):
        self._session = session
        self._account = account

    async def set_target(self, celsius: float, attempt: int = 1) -> bool:
        if attempt > 3:
            _LOGGER.error("could not set the target temperature")
            return False
        async with self._session.put("/target", json={"value": celsius}) as resp:
            if resp.status == 401:
                await self._account.login()
                return await self.set_target(celsius)  # expect: CPV202|CPV201
            if resp.status == 503:
                return await self.set_target(celsius, attempt + 1)
            return resp.status == 200
