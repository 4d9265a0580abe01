from functools import singledispatch


@singledispatch
def quote(value, level=0):
    return quote(str(value), level + 1)


@quote.register
def _(value: str, level=0):
    return "'" * level + value
