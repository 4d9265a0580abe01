def ping(host, attempt=1):
    if host.answers():
        return attempt
    if attempt == 5:
        return None
    return ping(host, attempt + 1)
