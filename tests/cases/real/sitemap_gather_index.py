"""Sitemap reader."""

import asyncio
import logging

log = logging.getLogger(__name__)


class SitemapReader:
    def __init__(self, client, settings):
        self.client = client
        self.settings = settings
        self.gate = asyncio.Semaphore(8)

    async def _download(self, url):
        async with self.gate:
            return await self.client.xml(url)

    async def urls(self, url, since=None, depth=0):
        ceiling = self.settings.sitemap_depth
        if ceiling and depth > ceiling:
            log.warning("ignoring %s: index chain too long", url)
            return []
        tree = await self._download(url)
        if tree.tag == "redirect":
            return await self.urls(tree.target, since, depth + 1)
        if tree.tag == "sitemapindex":
            batches = await asyncio.gather(
                *(self.urls(entry.loc, since) for entry in tree)  # expect: CPV201|CPV202
            )
            return [found for batch in batches for found in batch]
        return [e.loc for e in tree if since is None or e.lastmod >= since]
