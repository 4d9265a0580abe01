class _Group:
    def __init__(self, name):
        self._registry.add(name)

    def __getattr__(self, item):
        return self._registry


def group_class(registry):
    made = type("Group", (_Group,), {})
    made._registry = registry
    return made
