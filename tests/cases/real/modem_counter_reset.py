"""Talking to a serial modem."""


class Modem:
    def __init__(self, port):
        self.port = port
        self.failures = 0

    def command(self, text):
        self.failures = 0  # expect: CPV201
        self.port.write(text.encode() + b"\r")
        reply = self.port.readline()
        if reply.strip() == b"OK":
            return True
        self.failures += 1
        if self.failures > 3:
            raise OSError(f"the modem ignores {text}")
        return self.command(text)  # expect: CPV201
