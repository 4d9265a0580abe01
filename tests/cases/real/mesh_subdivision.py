"""Loop subdivision for the mesh importer."""


class Subdivider:
    def __init__(self, kernel, smooth=True):
        self.kernel = kernel
        self.smooth = smooth

    def refine(self, mesh, passes: int):
        """Split every face, passes times over."""
        if passes <= 0:
            return mesh
        finer = self.kernel.split(mesh)
        if self.smooth:
            finer = self.kernel.relax(finer)
        return self.refine(finer, --passes)  # expect: CPV102|CPV201
