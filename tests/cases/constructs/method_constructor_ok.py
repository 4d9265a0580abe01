class Quadtree:
    def __init__(self, levels):
        if levels <= 1:
            self.quadrants = []
        else:
            self.quadrants = [Quadtree(levels - 1), Quadtree(levels - 1)]
