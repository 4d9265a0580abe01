import functools


@functools.cache
def stamps(postage):
    if postage < 4:
        return postage
    return 1 + min(stamps(postage - 1), stamps(postage - 4))
