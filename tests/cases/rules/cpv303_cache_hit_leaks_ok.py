class Resolver:
    def __init__(self):
        self.cache = {}
        self.active = 0

    def resolve(self, package):
        self.active += 1
        if package.name in self.cache:
            self.active -= 1
            return self.cache[package.name]
        needs = [self.resolve(child) for child in package.children]
        self.cache[package.name] = needs
        self.active -= 1
        return needs
