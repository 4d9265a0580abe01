"""Texture pyramids."""

import logging

logger = logging.getLogger(__name__)


def build_pyramid(image, levels, out=None, sharpen=False):
    """Append successively halved copies of image to out."""
    if out is None:
        out = []
    if levels < 1:
        return out
    smaller = image.reduce(2)
    if sharpen:
        smaller = smaller.filter("sharpen")
    logger.debug("added a %s mip level", smaller.size)
    out.append(smaller)
    remaining = levels - 1
    return build_pyramid(smaller, levels, out, sharpen)  # expect: CPV102|CPV201
