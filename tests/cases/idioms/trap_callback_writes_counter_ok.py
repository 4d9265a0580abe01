class Uploader:
    def __init__(self, transport):
        self.transport = transport
        self.failures = 0

    def _on_failure(self):
        self.failures += 1

    def upload(self, blob):
        if self.failures >= 3:
            return False
        if self.transport.put(blob, on_failure=self._on_failure):
            return True
        return self.upload(blob)
