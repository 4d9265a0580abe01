from typing import Annotated

from annotated_types import Ge, Le


def months_left(month: Annotated[int, Ge(1), Le(12)]) -> list[int]:
    if month == 12:
        return [month]
    return [month] + months_left(month + 1)
