class Money:
    def __init__(self, amount):
        self.amount = amount

    def round(self, places=2):
        return Money(round(self.amount, places + 1))
