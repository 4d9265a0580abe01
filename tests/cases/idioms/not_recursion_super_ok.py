class Widget:
    def draw(self, depth):
        return " " * depth


class Button(Widget):
    def draw(self, depth):
        return super().draw(depth + 1) + "[ok]"


class Toggle(Button):
    def draw(self, depth):
        return Button.draw(self, depth) + super(Toggle, self).draw(depth)
