"""The limit is reached by way of the queue, so only the call that leaves `depth` out is at fault."""

PENDING = []


def drain():
    PENDING.pop()()


def walk(is_stale, depth=0):
    if depth >= 2:
        raise LookupError("too deep")

    def deeper(level=depth + 1):
        walk(is_stale, level)

    PENDING.append(deeper)
    drain()
    if is_stale():
        walk(is_stale)  # expect: CPV202
