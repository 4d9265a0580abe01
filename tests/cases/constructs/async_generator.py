async def list_keys(prefix, depth=0):
    if depth > 6:
        return
    yield prefix.name
    for child in prefix.children:
        async for key in list_keys(child):  # expect: CPV201|CPV202
            yield key
