"""Mail indexer with a MIME nesting limit."""

import logging
import os

log = logging.getLogger(__name__)

MAX_PARTS_DEPTH = int(os.environ.get("MAIL_MAX_DEPTH", 25))


class Indexer:
    def __init__(self, sink):
        self.sink = sink
        self.level = 0

    def _enter(self):
        if self.level >= MAX_PARTS_DEPTH:
            raise ValueError("MIME structure too deep")
        self.level += 1

    def _leave(self):
        self.level -= 1

    def part(self, part):
        self._enter()
        try:
            self._dispatch(part)  # expect: CPV203
        finally:
            self._leave()

    def _dispatch(self, part):
        if part.maintype == "multipart":
            for sub in part.parts:
                self.part(sub)
        elif part.maintype == "message":
            self._forwarded(part)  # expect: CPV203
        else:
            self.sink.add(part.text())

    def _forwarded(self, part):
        log.debug("forwarded mail: %s", part.subject)
        self.sink.add(part.subject)
        self._dispatch(part.enclosed)  # expect: CPV203
