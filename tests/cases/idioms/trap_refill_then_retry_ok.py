import io


class Reader:
    def __init__(self, stream):
        self.stream, self.buffer = stream, b""

    def take(self):
        if not self.buffer:
            self.buffer = self.stream.read(4096) or b"\0"
            return self.take()  # At most once: the buffer now holds a byte.
        byte, self.buffer = self.buffer[0], self.buffer[1:]
        return byte

    def value(self, depth=0):
        if depth > 50:
            raise ValueError("nested too deeply")
        return [self.value(depth + 1) for _ in range(self.take())]


assert Reader(io.BytesIO(b"\2\0\1\0")).value() == [[], [[]]]
