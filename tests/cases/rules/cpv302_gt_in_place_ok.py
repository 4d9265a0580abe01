import typing

import annotated_types as at


def shrink(size: typing.Annotated[int, at.Gt(0)], draw):
    draw(size)
    if size < 3:
        return
    size //= 3
    shrink(size, draw)
