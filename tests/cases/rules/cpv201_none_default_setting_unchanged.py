class Api:
    def call(self, path, retries=None):
        retries = self.max_retries if retries is None else retries
        try:
            return self.session.get(path)
        except OSError:
            if retries > 0:
                return self.call(path, retries=retries)  # expect: CPV201
            raise
