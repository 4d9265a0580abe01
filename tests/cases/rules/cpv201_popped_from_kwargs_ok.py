def request(session, url, **kwargs):
    timeout = kwargs.pop("timeout", None)
    retries = kwargs.pop("retries", 3)
    try:
        return session.get(url, timeout=timeout, **kwargs)
    except OSError:
        if retries <= 0:
            raise
        return request(session, url, retries=retries - 1, **kwargs)
