"""Session that follows redirects by hand."""

import logging

log = logging.getLogger(__name__)


class TooManyRedirects(IOError):
    pass


class Session:
    max_redirects = 30

    def __init__(self, adapter):
        self.adapter = adapter
        self.cookies = {}

    def get(self, url, **kwargs):
        return self.request("GET", url, **kwargs)

    def request(self, method, url, **kwargs):
        hops = kwargs.pop("hops", 0)
        if hops > self.max_redirects:
            raise TooManyRedirects(url)
        response = self.adapter.send(method, url, cookies=self.cookies, **kwargs)
        self.cookies.update(response.cookies)
        if response.status not in (301, 302, 303, 307):
            return response
        if response.status == 303:
            method = "GET"
            kwargs.pop("data", None)
        log.debug("redirected to %s", response.location)
        kwargs["hops"] = hops + 1
        return self.request(method, response.location, **kwargs)
