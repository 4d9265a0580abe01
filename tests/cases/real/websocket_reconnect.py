"""Gateway connection."""

import asyncio
import logging

log = logging.getLogger(__name__)


class Gateway:
    def __init__(self, dialer, url):
        self.dialer = dialer
        self.url = url

    async def connect(self, attempt: int = 0):
        try:
            return await self.dialer.open(self.url)
        except OSError as error:
            delay = min(60, 2**attempt)
            log.warning("attempt %d failed (%s), waiting %ds", attempt, error, delay)
            await asyncio.sleep(delay)
            return await self.connect(attempt + 1)  # expect: CPV304
