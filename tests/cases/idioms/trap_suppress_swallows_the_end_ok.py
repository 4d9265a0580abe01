from contextlib import suppress


def unwind(stack):
    with suppress(IndexError):
        stack.pop()()
        unwind(stack)
