class Resolver:
    def __init__(self):
        self.depth = 0

    def follow(self, link):
        self.depth += 1
        if self.depth > 20:
            raise OverflowError("too many links")
        return self.follow(link.target) if link.target else link


# spared: no_sibling_sees_it
