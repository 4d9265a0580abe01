"""Lays out stripes for erasure coding."""

import logging

log = logging.getLogger(__name__)

STRIPE = 4


class Layout:
    def __init__(self, allocator):
        self.allocator = allocator
        self.stripes = []

    def reserve(self, volume, blocks):
        if blocks < 0:
            raise ValueError("negative size")
        log.info("reserving %d blocks on %s", blocks, volume)
        self._place(volume, blocks)
        return list(self.stripes)

    def _place(self, volume, outstanding):
        assert outstanding >= 0, "placed more blocks than requested"  # expect: CPV301
        if outstanding == 0:
            return
        width = STRIPE
        self.stripes.append(self.allocator.take(volume, width))
        self._place(volume, outstanding - width)  # expect: CPV301

    def release(self):
        while self.stripes:
            self.allocator.give_back(self.stripes.pop())
