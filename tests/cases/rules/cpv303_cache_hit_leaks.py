class Resolver:
    def __init__(self):
        self.cache = {}
        self.active = 0

    def resolve(self, package):
        self.active += 1  # expect: CPV303
        if package.name in self.cache:
            return self.cache[package.name]  # expect: CPV303
        needs = [self.resolve(child) for child in package.children]
        self.cache[package.name] = needs
        self.active -= 1
        return needs
