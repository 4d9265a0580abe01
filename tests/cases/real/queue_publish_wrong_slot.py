"""Publishing events to a message queue."""

import logging

logger = logging.getLogger(__name__)


async def publish(channel, topic: str, body: bytes, priority: int = 0, retries: int = 5):
    """Publish body, reopening the channel when it drops."""
    try:
        await channel.send(topic, body, priority=priority)
    except ConnectionResetError:
        if not retries:
            raise
        logger.info("channel dropped while publishing to %s", topic)
        await channel.reopen()
        await publish(channel, topic, body, retries - 1)  # expect: CPV201|CPV202
    else:
        logger.debug("published %d bytes", len(body))
