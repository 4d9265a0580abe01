def call(operation, retries=-1):
    """Pass -1 to keep trying."""
    try:
        return operation()
    except ConnectionError:
        if retries == 0:
            raise
        return call(operation, retries - 1 if retries > 0 else retries)
