class Transport:
    def send(self, frame):
        raise NotImplementedError

    def deliver(self, frame, attempt=0):
        if self.send(frame):
            return True
        if attempt >= 3:
            return False
        return self.deliver(frame, attempt)  # expect: CPV201
