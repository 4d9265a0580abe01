"""Map tile pyramid builder."""

import logging

log = logging.getLogger(__name__)


class Pyramid:
    def __init__(self, source, sink):
        self.source = source
        self.sink = sink

    def _store(self, zoom, image):
        log.info("writing zoom %d", zoom)
        self.sink.write(zoom, image)

    def build(self, zoom):
        image = self.source.render(zoom)
        self._store(zoom, image)
        self.sink.flush()

    def overviews(self, image, zoom):
        """Write every second zoom level, from zoom down to the world tile."""
        self._store(zoom, image)
        if zoom == 0:
            return
        if image.has_alpha:
            smaller = image.premultiplied().shrink(4)
        else:
            smaller = image.shrink(4)
        self.overviews(smaller, zoom - 2)  # expect: CPV102
