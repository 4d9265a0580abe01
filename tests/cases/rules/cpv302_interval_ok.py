from typing import Annotated

from annotated_types import Interval


def fade_in(opacity: Annotated[int, Interval(ge=0, le=255)], paint) -> None:
    paint(opacity)
    if opacity < 240:
        fade_in(opacity + 16, paint)
