def request(session, url, **kwargs):
    again = dict(kwargs, retries=0)
    retries = kwargs.pop("retries", 3)
    try:
        return session.get(url, **kwargs)
    except OSError:
        if retries <= 0:
            raise
        return request(session, url, **again)
