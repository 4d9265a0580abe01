class Spectrum:
    def check(self, values, axis, peaks):
        if len(peaks) == 0:
            return
        if axis.min() < 0:
            middle = abs(axis).argmin()
            self.check(values[:middle], abs(axis)[:middle], peaks)
            self.check(values[middle:], abs(axis)[middle:], peaks)
            return
        print(values.argmax())
