class Proxy:
    def __getattr__(self, key):
        return getattr(self.targte, key)  # expect: CPV105


def wrap(target):
    proxy = Proxy()
    proxy.target = target
    return proxy
