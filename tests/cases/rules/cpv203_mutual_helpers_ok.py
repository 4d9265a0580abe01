class Decoder:
    def __init__(self):
        self._level = 0

    def value(self, raw):
        if self._level >= 50:
            raise OverflowError("too many levels")
        self._level += 1
        result = self._array(raw) if isinstance(raw, list) else raw
        self._level -= 1
        return result

    def _array(self, raw):
        return [self._element(item) for item in raw]

    def _element(self, item):
        return self.value(item)
