"""CRM client with separate paths for auth, rate limits and outages."""

import logging
import time

log = logging.getLogger(__name__)


class ApiError(Exception):
    pass


class Crm:
    def __init__(self, http, oauth, max_retries=3):
        self.http = http
        self.oauth = oauth
        self.max_retries = max_retries

    def contacts(self, **filters):
        return self.call("GET", "contacts", params=filters)

    def call(self, verb, path, params=None, body=None, retry_count=0):
        if retry_count > self.max_retries:
            raise ApiError(f"{verb} {path}: out of retries")
        try:
            reply = self.http.send(verb, path, params, body, self.oauth.token)
        except ConnectionError:
            log.warning("connection lost", exc_info=True)
            return self.call(verb, path, params, body, retry_count + 1)
        if reply.status == 401:
            return self._reauthorise(verb, path, params, body, retry_count)  # expect: CPV201|CPV202
        if reply.status == 429:
            time.sleep(reply.retry_after)
            return self.call(verb, path, params=params, body=body, retry_count=retry_count + 1)
        return reply.json()

    def _reauthorise(self, verb, path, params, body, so_far):
        log.info("refreshing token (%d retries so far)", so_far)
        self.oauth.refresh()
        return self.call(verb, path, params, body)  # expect: CPV201|CPV202
