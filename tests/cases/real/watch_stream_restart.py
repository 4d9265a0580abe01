"""Watches a cluster resource and restarts broken streams."""

import json
import logging
import os

log = logging.getLogger(__name__)


class StreamBroken(Exception):
    pass


class Watcher:
    def __init__(self, api, metrics):
        self.api = api
        self.metrics = metrics
        self.max_restarts = int(os.environ.get("WATCH_RESTARTS", "20"))

    def _decode(self, line):
        event = json.loads(line)
        return event["type"], event["object"]

    def events(self, kind, namespace="default", *, restarts=0):
        try:
            with self.api.watch(kind, namespace) as lines:
                for line in lines:
                    yield self._decode(line)
        except StreamBroken:
            self.metrics.gauge("watch_restarts", restarts)
            level = logging.ERROR if restarts > self.max_restarts else logging.INFO
            log.log(level, "watch on %s broke", kind)
            yield from self.events(kind, namespace, restarts=restarts + 1)  # expect: CPV304
