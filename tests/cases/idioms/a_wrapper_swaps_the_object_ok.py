def unwrapped(method):
    def inner(self, other):
        return method(self.value, other)

    return inner


class Number:
    def __init__(self, value):
        self.value = value

    @unwrapped
    def __add__(self, other):
        return self + other


# spared: a_wrapper_swaps_the_object
