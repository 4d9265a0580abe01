"""Resumable uploader that gives up once the wait grows too long."""

import logging
import time

log = logging.getLogger(__name__)

LONGEST_WAIT = 64


class Uploader:
    def __init__(self, api, chunk_size=1 << 20):
        self.api = api
        self.chunk_size = chunk_size

    def upload(self, stream, name):
        session = self.api.begin(name)
        while chunk := stream.read(self.chunk_size):
            self._put(session, chunk)
        return self.api.commit(session)

    def _put(self, session, chunk, wait=0):
        if wait > LONGEST_WAIT:  # expect: CPV201
            self.api.abort(session)
            raise TimeoutError("upload stalled")
        time.sleep(wait)
        status = self.api.append(session, chunk)
        if status >= 500:
            log.warning("server said %s after waiting %ds", status, wait)
            return self._put(session, chunk, wait * 2)  # expect: CPV201
        return status
