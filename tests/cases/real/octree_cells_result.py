"""Memory estimates for a full octree."""


class Octree:
    CELL_BYTES = 48

    def cells(self, height: int) -> int:
        """Cells in a full tree; the root alone has height 0."""
        if height <= 0:
            return 1
        below = self.cells(height - 1)
        assert below > 1  # expect: CPV301
        return 1 + 8 * below

    def memory(self, height, with_index=False):
        size = self.cells(height) * self.CELL_BYTES
        return size * 2 if with_index else size
