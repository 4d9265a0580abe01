"""Size accounting for a Merkle tree store."""

import logging

log = logging.getLogger(__name__)

HASH_SIZE = 32


class MerkleStore:
    def __init__(self, disk):
        self.disk = disk

    @classmethod
    def inner_nodes(cls, height):
        if height <= 0:
            return 0
        below = cls.inner_nodes(height - 1)
        assert below >= 0, "subtree size went wrong"
        return 2 * below + 1

    def preallocate(self, name, height):
        size = HASH_SIZE * self.inner_nodes(height)
        if size > self.disk.free():
            raise OSError(f"{name} needs {size} bytes")
        log.info("allocating %d bytes for %s", size, name)
        with self.disk.open(name) as handle:
            handle.truncate(size)
            handle.flush()
        return size
