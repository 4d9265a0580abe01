"""Loan schedule with cached balances."""

import functools
import json
import logging

log = logging.getLogger(__name__)


class Loan:
    def __init__(self, principal, rate, payment):
        self.principal = principal
        self.rate = rate
        self.payment = payment

    def interest(self, period):
        return self.opening(period) * self.rate

    @functools.lru_cache(maxsize=None)
    def opening(self, period):
        if period <= 1:
            return self.principal
        return self.closing(period - 1)

    def closing(self, period):
        owed = self.opening(period) + self.interest(period)
        if owed < self.payment:
            log.debug("paid off in period %d", period)
            return 0
        return owed - self.payment

    def statement(self, period):
        return json.dumps({"period": period, "balance": self.closing(period)})
