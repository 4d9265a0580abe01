import time


class Pool:
    def __init__(self):
        self.pending = 3

    def join(self):
        while self.pending > 0:
            time.sleep(1)


# spared: others_count_it_down
# spared: it_waits_for_others
