class Packer:
    def __init__(self):
        self.size = 0

    def pack(self, image):
        width, height = image.size
        self.size += 1
        if not image.parts:
            return width * height  # expect: CPV303
        total = sum(self.pack(p) for p in image.parts)
        self.size -= 1
        return total
