class Category:
    def __init__(self, name, children=()):
        self.name = name
        self.children = list(children)

    def as_dict(self, depth=0):
        if depth >= 4:
            return {"name": self.name}
        return {"name": self.name, "children": [child.as_dict(depth + 1) for child in self.children]}
