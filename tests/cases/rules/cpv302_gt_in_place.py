import typing

import annotated_types as at


def shrink(size: typing.Annotated[int, at.Gt(0)], draw):
    draw(size)
    if size < 2:
        return
    size //= 3  # expect: CPV302
    shrink(size, draw)  # expect: CPV302
