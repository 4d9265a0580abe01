"""Talking to a serial modem."""


class Modem:
    def __init__(self, port):
        self.port = port
        self.failures = 0

    def command(self, text):
        self.port.write(text.encode() + b"\r")
        reply = self.port.readline()
        if reply.strip() == b"OK":
            self.failures = 0
            return True
        self.failures += 1
        if self.failures > 3:
            raise OSError(f"the modem ignores {text}")
        return self.command(text)
