class Dialler:
    def __init__(self, modem):
        self.modem = modem
        self.redials_left = 3

    def dial(self, number):
        if self.modem.connect(number):
            return True
        if self.redials_left == 0:
            return False
        self.redials_left -= 1
        return self.dial(number)
