"""Object storage client with throttling and session renewal."""

import logging
import time

log = logging.getLogger(__name__)


class StorageError(Exception):
    pass


class BucketClient:
    def __init__(self, http, settings):
        self.http = http
        self.settings = settings
        self.token = None

    def get_object(self, key):
        return self._send("GET", f"/o/{key}").content

    def delete_object(self, key):
        self._send("DELETE", f"/o/{key}")

    def _send(self, verb, path, attempt=0):
        reply = self.http.request(verb, path, token=self.token)
        log.debug("%s %s -> %s", verb, path, reply.status)
        if reply.status in (429, 503):
            return self._throttled(reply, verb, path, attempt)  # expect: CPV201
        if reply.status >= 400:
            raise StorageError(reply.text)
        return reply

    def _throttled(self, reply, verb, path, used):
        if used >= self.settings.max_retries:  # expect: CPV201
            raise StorageError("still throttled")
        upcoming = used + 1
        log.warning("throttled, try %d", upcoming)
        return self._later(verb, path, used, reply.headers.get("Retry-After"))  # expect: CPV201

    def _later(self, verb, path, number, hint):
        time.sleep(float(hint) if hint else 2 ** number)
        return self._send(verb, path, number)  # expect: CPV201
