"""Erasing flash memory sector by sector."""

import logging

logger = logging.getLogger(__name__)


class Flash:
    def __init__(self, bus, verify=False):
        self.bus = bus
        self.verify = verify

    async def erase(self, address: int, length: int) -> None:
        """Erase at least length bytes from address."""
        if length:
            await self.bus.command(0x20, address)
            if self.verify:
                await self.bus.blank_check(address)
            logger.info("erased sector at %#x", address)
            await self.erase(address + 4096, length - 4096)  # expect: CPV102
