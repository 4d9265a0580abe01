"""Splits an embedding job across workers."""

import dataclasses
import logging

log = logging.getLogger(__name__)


@dataclasses.dataclass
class Shard:
    offset: int
    size: int


class Planner:
    def __init__(self, metrics):
        self.metrics = metrics

    def describe(self, shards):
        return ", ".join(f"{s.offset}+{s.size}" for s in shards)

    def shards(self, rows, offset=0):
        if rows <= 1:
            return [Shard(offset, rows)]
        self.metrics.increment("splits")
        return self._halves(rows, offset)

    def _halves(self, total, start):
        left = total // 2
        log.debug("splitting %d rows at %d", total, start + left)
        first = self.shards(left, start)
        second = self.shards(total - left, start + left)
        return first + second
