"""Asynchronous site crawler."""

import asyncio
import logging

log = logging.getLogger(__name__)


class Crawler:
    def __init__(self, fetcher, robots):
        self.fetcher = fetcher
        self.robots = robots
        self.errors = []

    async def pages(self, seed):
        async for page in self._crawl(seed, 0, 3):
            yield page

    async def _crawl(self, url, distance, horizon):
        if distance >= horizon:
            return
        if not self.robots.allows(url):
            log.info("robots.txt forbids %s", url)
            return
        try:
            page = await self.fetcher.get(url)
        except OSError as exc:
            self.errors.append((url, exc))
            return
        yield page
        for link in page.links:
            async for found in self._follow(link, distance + 1, horizon):
                yield found

    async def _follow(self, link, steps, reach):
        await asyncio.sleep(self.robots.delay)
        async for page in self._crawl(link.href, steps, reach):
            yield page
