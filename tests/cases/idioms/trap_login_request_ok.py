import time


class Client:
    def __init__(self, send):
        self.send, self.expiry = send, 0

    def call(self, path, retries=3):
        if time.time() > self.expiry:
            self.login()
        try:
            return self.send(path)
        except OSError:
            if retries == 0:
                raise
            return self.call(path, retries - 1)

    def login(self):
        self.expiry = time.time() + 3600
        self.token = self.call("/login")


assert Client(str.upper).call("/a") == "/A"
