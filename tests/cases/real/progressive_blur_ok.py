"""Repeated box blur approximating a Gaussian."""

import logging

log = logging.getLogger(__name__)


def blur(image, radius: float, passes: int):
    """Apply the box filter; zero passes leaves the image as it is."""
    if passes == 0:
        return image
    if image.mode != "RGB":
        image = image.convert("RGB")
    image = image.box_blur(radius)
    passes -= 1
    if passes == 0:
        return image
    log.debug("%d passes to go", passes)
    return blur(image, radius, passes)
