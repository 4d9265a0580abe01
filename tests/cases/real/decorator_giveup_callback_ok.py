"""Asynchronous retry decorator with a give-up hook."""

import asyncio
import functools
import logging

log = logging.getLogger(__name__)


def resilient(errors=(OSError,), limit=4, on_giveup=None):
    def decorator(coro):
        async def run(args, kwargs, failures):
            try:
                return await coro(*args, **kwargs)
            except errors as exc:
                if failures >= limit:
                    log.error("%s failed %d times", coro.__name__, failures)
                    if on_giveup is not None:
                        on_giveup(exc)
                    raise
                await asyncio.sleep(0.2 * failures)
                return await run(args, kwargs, failures + 1)

        @functools.wraps(coro)
        async def wrapper(*args, **kwargs):
            return await run(args, kwargs, 0)
        return wrapper
    return decorator


@resilient(limit=2)
async def read_sensor(bus, address):
    return await bus.read(address)
