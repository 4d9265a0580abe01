class Shape:
    def __init__(self):
        self.name = ""


class Polygon(Shape):
    def __init__(self):
        super(type(self), self).__init__()  # expect: CPV101


class Square(Polygon):
    pass
