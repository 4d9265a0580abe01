class Thermostat:
    @property
    def target(self):
        return self._target

    @target.setter
    def target(self, degrees):
        self.target = round(degrees, 1)  # expect: CPV101
