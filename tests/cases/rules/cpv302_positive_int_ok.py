import pydantic


def product(upto: pydantic.PositiveInt) -> int:
    if upto == 1:
        return 1
    return upto * product(upto - 1)
