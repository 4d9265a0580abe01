"""Distributed lease on a key-value store."""

import logging
import random
import time

log = logging.getLogger(__name__)


class RetryPolicyMixin:
    max_attempts = 7

    def _may_retry(self, attempt):
        return attempt < self.max_attempts

    def _pause(self, attempt):
        time.sleep(random.random() * attempt)


class Lease(RetryPolicyMixin):
    def __init__(self, store, key, owner):
        self.store = store
        self.key = key
        self.owner = owner

    def __enter__(self):
        self._acquire(1)
        return self

    def __exit__(self, *exc_info):
        self.store.delete(self.key)

    def _acquire(self, attempt):
        if self.store.set_if_absent(self.key, self.owner):
            return
        if not self._may_retry:
            raise TimeoutError(self.key)
        log.debug("%s is held", self.key)
        self._pause(attempt)
        self._acquire(attempt + 1)  # expect: CPV304
