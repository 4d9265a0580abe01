import asyncio


async def crawl(page, depth=0):
    if depth > 5000:
        raise OverflowError("too deep")
    await asyncio.gather(*(crawl(link, depth + 1) for link in page.links))


# spared: each_call_may_get_a_stack
