import operator


class Timer:
    def count(self, ticks):
        if ticks <= 0:
            return "done"
        return operator.methodcaller("count", ticks - 10)(self)
