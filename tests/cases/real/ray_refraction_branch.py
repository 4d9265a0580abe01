"""A small ray tracer."""

MAX_BOUNCES = 5


class Tracer:
    def __init__(self, scene):
        self.scene = scene

    def trace(self, ray, bounce=0):
        hit = self.scene.intersect(ray)
        if hit is None or bounce >= MAX_BOUNCES:
            return self.scene.background
        colour = hit.shade(self.scene.lights)
        if hit.material.mirror > 0:
            colour += hit.material.mirror * self.trace(hit.reflect(ray), bounce=bounce + 1)
        if hit.material.glass > 0:
            colour += hit.material.glass * self.trace(hit.refract(ray))  # expect: CPV202|CPV201
        return colour
