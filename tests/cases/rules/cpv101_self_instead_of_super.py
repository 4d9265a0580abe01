class Record:
    def save(self, force=False):
        return True


class Invoice(Record):
    def save(self, force=False):
        if force:
            print("overwriting")
        self.dirty = False
        return self.save(force=force)  # expect: CPV101
