"""Event scrubber for an error reporter."""

import json
import logging
import os

log = logging.getLogger(__name__)

SECRET_KEYS = frozenset({"password", "token", "cookie"})
MAX_DEPTH = int(os.getenv("SCRUB_DEPTH", "10"))


class Scrubber:
    def __init__(self, max_items=50):
        self.max_items = max_items

    def event(self, event):
        return json.dumps(self.scrub(event))

    def scrub(self, value, key=None, depth=0):
        if key in SECRET_KEYS:
            return "[Filtered]"
        if depth >= MAX_DEPTH:
            return "<max depth>"
        match value:
            case str() | int() | float() | None:
                return value
            case dict():
                return {k: self.scrub(v, k, depth + 1) for k, v in value.items()}
            case list() | tuple():
                return [self.scrub(v, depth=depth + 1) for v in value[: self.max_items]]
            case _ if hasattr(value, "__dict__"):
                return self.scrub(vars(value), key, depth + 1)
        log.debug("cannot serialise %s", type(value))
        return repr(value)
