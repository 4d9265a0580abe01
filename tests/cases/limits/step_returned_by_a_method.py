class Client:
    def __init__(self):
        self.attempts = 0

    def _next_attempt(self):
        return self.attempts - 1

    def fetch(self, get):
        if self.attempts >= 3:
            raise TimeoutError("gave up")
        try:
            return get()
        except ConnectionError:
            self.attempts = self._next_attempt()
            return self.fetch(get)  # expect: CPV201
