class Retry:
    def fetch(attempts):
        if attempts <= 0:
            raise TimeoutError
        try:
            return get()
        except OSError:
            return Retry.fetch(attempts)  # expect: CPV201


Retry.fetch(3)
