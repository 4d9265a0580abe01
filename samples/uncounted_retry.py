"""Fetch a URL, and try again a few times while the server is busy."""

import time

MAX_ATTEMPTS = 5


def fetch(session, url, attempt=0):
    response = session.get(url)
    if response.status_code != 503:
        return response
    if attempt >= MAX_ATTEMPTS:
        raise TimeoutError(f"{url} is still busy")
    time.sleep(2**attempt)
    return fetch(session, url, attempt)
