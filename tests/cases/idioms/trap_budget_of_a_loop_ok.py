class Shelf:
    def take(self, offset=0, length=None):
        length = self.size if length is None else length
        taken = []
        for part in self.parts:
            if length == 0:
                break
            if part.size <= length:
                taken.append(part.take(offset))
                length = length - part.size
            else:
                taken.append(part.take(offset, length))
                length = 0
        return taken
