class Menu:
    def render(self, entry, depth=0):
        if depth == 3:
            return []
        return [Menu.render(self, child, depth) for child in entry.children]  # expect: CPV201
