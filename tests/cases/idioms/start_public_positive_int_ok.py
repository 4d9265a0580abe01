from pydantic import PositiveInt


def josephus(people: PositiveInt, skip: int) -> int:
    if people == 1:
        return 0
    return (josephus(people - 1, skip) + skip) % people
