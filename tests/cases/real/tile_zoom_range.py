"""Pre-rendering map tiles."""

import logging
from typing import Annotated

from annotated_types import Ge, Le

log = logging.getLogger(__name__)


def prerender(renderer, tile, zoom: Annotated[int, Ge(0), Le(18)]) -> int:
    """Render tile and everything under it."""
    renderer.draw(tile, zoom)
    if zoom > 18:  # expect: CPV401
        return 1
    drawn = 1
    for quadrant in tile.split():
        drawn += prerender(renderer, quadrant, zoom + 1)  # expect: CPV302
    log.debug("%d tiles under %s", drawn, tile)
    return drawn
