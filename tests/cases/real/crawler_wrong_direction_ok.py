"""Site crawler for the link checker."""

import asyncio


class Crawler:
    def __init__(self, fetcher):
        self.fetcher = fetcher
        self.broken = []

    async def crawl(self, url: str, depth: int = 3) -> None:
        if depth <= 0:
            return
        page = await self.fetcher.get(url)
        if not page.ok:
            self.broken.append(url)
            return
        await asyncio.gather(*(self.crawl(link, depth - 1) for link in page.links))
