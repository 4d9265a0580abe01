import functools


@functools.cache
def stamps(postage):
    if postage == 0:
        return 0
    return 1 + min(stamps(postage - 1), stamps(postage - 4))  # expect: CPV102
