class _Task:
    def next_attempt(self, attempt):
        return attempt

    def run(self, action, attempt=0):
        if action() or attempt >= 3:
            return attempt
        return self.run(action, self.next_attempt(attempt))


class CountedTask(_Task):
    def next_attempt(self, attempt):
        return attempt + 1
