class Collector:
    def __init__(self):
        self.most = 20

    def collect(self, folder, found):
        for entry in folder.entries():
            if entry.is_folder:
                self.collect(entry, found)
                continue
            if len(found) >= self.most:
                raise OverflowError("too many files")
            found.append(entry)
