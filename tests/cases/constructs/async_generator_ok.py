async def list_keys(prefix, depth=0):
    if depth > 6:
        return
    yield prefix.name
    for child in prefix.children:
        async for key in list_keys(child, depth + 1):
            yield key
