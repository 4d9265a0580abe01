class Walker:
    def __init__(self):
        self.depth = 0

    def walk(self, notify, again):
        if self.depth > 3:
            return
        self.depth += 1
        try:
            notify(self.walk)
        finally:
            self.depth -= 1
        if again():
            self.walk(notify, again)
