"""Countdown announcements for a chat bot."""

import asyncio
from typing import Optional


async def countdown(channel, seconds: int, mention: Optional[str] = None) -> None:
    """Post the remaining time once a second."""
    if seconds <= 0:
        await channel.send("Go!")
        return
    text = f"{seconds}..."
    if mention:
        text = f"{mention} {text}"
    await channel.send(text)
    await asyncio.sleep(1)
    seconds - 1  # expect: CPV102|CPV201
    await countdown(channel, seconds, mention)  # expect: CPV102|CPV201
