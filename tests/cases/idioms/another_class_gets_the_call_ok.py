class Group:
    def __init__(self, parts):
        self.parts = parts

    def total(self, seen=None):
        seen = set() if seen is None else seen
        if id(self) in seen:
            return 0
        seen.add(id(self))
        found = 0
        for part in self.parts:
            found += part.total(seen) if isinstance(part, Group) else part.total()
        return found


# spared: another_class_gets_the_call
