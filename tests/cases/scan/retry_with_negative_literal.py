def fetch(session, url, timeout=-1, attempt=0):
    try:
        return session.get(url)
    except OSError:
        return fetch(session, url, timeout=-1, attempt=attempt + 1)  # expect: CPV304
