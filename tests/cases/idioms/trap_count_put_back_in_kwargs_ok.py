def request(session, url, **kwargs):
    retries = kwargs.pop("retries", 3)
    try:
        return session.get(url, **kwargs)
    except OSError:
        if retries <= 0:
            raise
        kwargs["retries"] = retries - 1
        return request(session, url, **kwargs)
