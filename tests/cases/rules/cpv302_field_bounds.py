from typing import Annotated

from pydantic import Field


def zoom_levels(zoom: Annotated[int, Field(ge=0, lt=20)]) -> list[int]:
    if zoom > 19:
        return []
    return [zoom, *zoom_levels(zoom + 1)]  # expect: CPV302
