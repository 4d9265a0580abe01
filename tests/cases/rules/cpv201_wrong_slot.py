def download(client, key, timeout=30, tries=0):
    try:
        return client.read(key, timeout=timeout)
    except TimeoutError:
        if tries > 2:
            raise
        return download(client, key, tries + 1)  # expect: CPV201|CPV202
