class Compiler:
    def __init__(self):
        self.nesting = 0

    def enter_scope(self):
        self.nesting += 1
        if self.nesting > 20:
            raise SyntaxError("too many nested blocks")

    def leave_scope(self):
        self.nesting -= 1

    def block(self, node):
        self.enter_scope()
        for statement in node.children:
            self.block(statement)
        self.leave_scope()
