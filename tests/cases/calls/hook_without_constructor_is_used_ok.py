class Proxy:
    def __getattr__(self, key):
        return getattr(self.target, key)


class Forwarding:
    """A mixin: whoever inherits it sets `inner`."""

    def __getattr__(self, key):
        return getattr(self.inner, key)


def wrap(target):
    proxy = Proxy()
    proxy.target = target
    return proxy
