"""A V-cycle for the Poisson solver."""


class Multigrid:
    def __init__(self, ops):
        self.ops = ops

    def cycle(self, grid, level: int):
        if level == 0:
            return self.ops.solve_exactly(grid)
        grid = self.ops.smooth(grid)
        return self._correct(grid, level - 1)

    def _correct(self, grid, level):
        coarse = self.ops.restrict(grid)
        error = self.cycle(coarse, level)
        return grid + self.ops.prolong(error)
