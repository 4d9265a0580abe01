class State:
    def __init__(self):
        self.level = 0


class Writer:
    def __init__(self):
        self.state = State()

    def write(self, node):
        self.state.level += 1
        if node.hidden:
            return  # expect: CPV303
        for child in node.children:
            self.write(child)
        self.state.level -= 1
