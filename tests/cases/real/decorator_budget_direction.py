"""Retry decorator for database calls."""

import functools
import logging
import random
import time

log = logging.getLogger(__name__)


class Deadlock(Exception):
    pass


def retry_on_deadlock(times=5, base_delay=0.05):
    def decorate(func):
        def attempt(args, kwargs, remaining):
            try:
                return func(*args, **kwargs)
            except Deadlock:
                if remaining <= 0:  # expect: CPV201
                    log.error("%s: giving up", func.__name__)
                    raise
                time.sleep(base_delay * random.random())
                return attempt(args, kwargs, times - 1)  # expect: CPV201

        @functools.wraps(func)
        def wrapper(*args, **kwargs):
            return attempt(args, kwargs, times)
        return wrapper
    return decorate


class Orders:
    def __init__(self, db):
        self.db = db

    @retry_on_deadlock(times=3)
    def close(self, order_id):
        self.db.execute("update orders set open = 0 where id = ?", order_id)
