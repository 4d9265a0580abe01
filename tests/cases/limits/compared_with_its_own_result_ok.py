def load(name, find, package="", level=0):
    if level > 0:
        parts = package.rsplit(".", level - 1)
        if len(parts) < level:
            raise ImportError(name)
    parent = find(name)
    return parent and load(parent, find)
