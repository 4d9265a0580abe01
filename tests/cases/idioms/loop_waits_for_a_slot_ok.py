import time


class Limiter:
    def __init__(self):
        self.busy = 0

    def enter(self):
        while True:
            if self.busy < 4:
                self.busy += 1
                return
            time.sleep(1)
