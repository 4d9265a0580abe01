def fetch(session, url, attempt=0):
    try:
        return session.get(url)
    except OSError as error:
        return retry(session, url, attempt + 1, error)  # expect: CPV304


def retry(session, url, attempt, error):
    print(error)
    return fetch(session, url, attempt)
