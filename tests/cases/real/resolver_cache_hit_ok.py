"""Dependency injection container."""


class Container:
    def __init__(self, providers):
        self.providers = providers
        self.instances = {}
        self._depth = 0

    def resolve(self, key):
        if key in self.instances:
            return self.instances[key]
        self._depth += 1
        if self._depth > 50:
            raise RuntimeError(f"circular dependency at {key}")
        provider = self.providers[key]
        arguments = [self.resolve(need) for need in provider.needs]
        self.instances[key] = provider.build(*arguments)
        self._depth -= 1
        return self.instances[key]
