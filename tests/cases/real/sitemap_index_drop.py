"""Reading sitemaps and sitemap indexes."""

import logging

log = logging.getLogger(__name__)


async def sitemap_urls(client, url, *, depth=0):
    if depth > 3:
        log.warning("sitemap %s is nested too deeply", url)
        return
    document = await client.xml(url)
    if document.moved_to:
        async for page in sitemap_urls(client, document.moved_to, depth=depth + 1):
            yield page
    for child in document.findall("sitemap/loc"):
        async for page in sitemap_urls(client, child.text):  # expect: CPV202|CPV201
            yield page
    for loc in document.findall("url/loc"):
        yield loc.text
