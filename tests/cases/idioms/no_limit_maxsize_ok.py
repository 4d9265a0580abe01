import sys


def flatten(items, level=0, max_level=sys.maxsize):
    for item in items:
        if isinstance(item, list) and level < max_level:
            yield from flatten(item, level + 1, max_level)
        else:
            yield item
