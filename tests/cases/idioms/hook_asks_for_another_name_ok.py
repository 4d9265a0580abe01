class Clock:
    def __init__(self, original):
        self.original = original

    def __getattribute__(self, name):
        try:
            return object.__getattribute__(self, name)
        except AttributeError:
            return getattr(self.original, name)
