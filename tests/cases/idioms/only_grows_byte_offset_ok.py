class Unpacker:
    def __init__(self, data):
        self.data = data
        self.offset = 0

    def read(self):
        tag = self.data[self.offset]
        self.offset += 1
        if tag < 0x90:
            return tag
        return [self.read() for _ in range(tag - 0x90)]
