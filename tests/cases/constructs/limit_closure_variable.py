def with_retries(action, most):
    def attempt(number=0):
        try:
            return action()
        except OSError:
            if number >= most:
                raise
            return attempt(number)  # expect: CPV201

    return attempt()
