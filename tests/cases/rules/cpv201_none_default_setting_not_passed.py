class Api:
    def __init__(self, max_retries):
        self.max_retries = max_retries

    def call(self, path, retries=None):
        if retries is None:
            retries = self.max_retries
        try:
            return self.session.get(path)
        except OSError:
            if retries <= 0:
                raise
            retries -= 1
            return self.call(path)  # expect: CPV201|CPV202
