"""Fading a speaker out."""

import asyncio
import logging
from typing import Annotated

from annotated_types import Interval

_LOGGER = logging.getLogger(__name__)


async def fade_out(speaker, volume: Annotated[int, Interval(ge=0, le=100)]) -> None:
    await speaker.set_volume(volume)
    if volume <= 0:
        await speaker.pause()
        return
    if speaker.is_grouped:
        _LOGGER.debug("fading the whole group")
    await asyncio.sleep(0.1)
    await fade_out(speaker, volume - 5)  # expect: CPV302
