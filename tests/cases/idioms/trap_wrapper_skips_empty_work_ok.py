class Border:
    def draw(self, width):
        return "-" * width


class OptionalBorder(Border):
    inner: Border

    def draw(self, width: int):
        if width and self.is_shown():
            return self.inner.draw(width)
        return ""
