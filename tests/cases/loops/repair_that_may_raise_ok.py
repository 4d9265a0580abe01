import os


class Daemon:
    def unlock(self):
        try:
            os.remove(self.lock)
        except OSError as error:
            if error.errno != 2:
                raise

    def start(self, connect):
        try:
            return connect(self.lock)
        except ConnectionRefusedError:
            self.unlock()
            return self.start(connect)


# spared: it_may_remove_its_cause
