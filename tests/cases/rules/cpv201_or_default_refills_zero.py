DEFAULT_RETRIES = 3


def call(session, path, retries=None):
    retries = retries or DEFAULT_RETRIES
    try:
        return session.get(path)
    except OSError:
        if retries <= 0:  # expect: CPV401
            raise
        return call(session, path, retries - 1)  # expect: CPV201
