"""Stub resolver that chases aliases."""

import logging

log = logging.getLogger(__name__)


class ResolveError(Exception):
    pass


class BaseResolver:
    chain_limit = 8

    def __init__(self, upstream):
        self.upstream = upstream

    def _spend(self, left):
        log.debug("%d aliases left", left)
        return left - 1


class Resolver(BaseResolver):
    def addresses(self, host):
        return self._lookup(host.rstrip(".").lower(), "A", self.chain_limit)

    def _lookup(self, name, rtype, budget):
        if budget < 1:
            raise ResolveError(f"alias chain too long at {name}")
        records = self.upstream.query(name, rtype)
        direct = [r.data for r in records if r.type == rtype]
        if direct:
            return direct
        for record in records:
            if record.type == "CNAME":
                budget = self._spend(budget)
                return self._lookup(record.data, rtype, budget)
        raise ResolveError(name)
