"""Following redirects by hand."""

import logging
from urllib.parse import urljoin

log = logging.getLogger(__name__)

MAX_REDIRECTS = 10


class TooManyRedirects(Exception):
    pass


def fetch(http, url: str, hops: int = 0):
    if hops > MAX_REDIRECTS:
        raise TooManyRedirects(url)
    response = http.request("GET", url, redirect=False)
    if response.status in (301, 302, 307, 308):
        target = urljoin(url, response.headers["Location"])
        log.debug("hop %d: %s", hops + 1, target)
        return fetch(http, target, hops + 1)
    return response
