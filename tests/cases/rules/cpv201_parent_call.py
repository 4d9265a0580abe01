class Scope:
    def lookup(self, name, hops=0):
        if hops > 50:
            raise RuntimeError("scopes form a ring")
        if name in self.names:
            return self.names[name]
        if self.parent is not None:
            return self.parent.lookup(name, hops)  # expect: CPV201
        return None
