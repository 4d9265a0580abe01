class Pump:
    def __init__(self, valve):
        self.valve = valve
        self.tries_left = 5

    def prime(self):
        if self.valve.has_pressure():
            return True
        if self.tries_left <= 0:
            return False
        self.tries_left -= 1
        return self.prime()
