class Uploader:
    def send(self, blob):
        self.failures = 0
        try:
            return self.bucket.put(blob)
        except OSError:
            self.failures += 1
            if self.failures > 3:
                raise
            return self.send(blob)  # expect: CPV201
