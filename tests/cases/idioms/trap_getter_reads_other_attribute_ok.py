class Folder:
    def __init__(self, parent=None):
        self.parent = parent

    @property
    def depth(self):
        return 0 if self.parent is None else self.parent.depth + 1

    @depth.setter
    def depth(self, wanted):
        if self.depth != wanted:
            raise ValueError("move the folder instead")
