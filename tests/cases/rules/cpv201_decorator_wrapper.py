import functools


def retrying(limit):
    def decorate(function):
        @functools.wraps(function)
        def wrapper(*args, attempt=0, **kwargs):
            try:
                return function(*args, **kwargs)
            except OSError:
                if attempt >= limit:
                    raise
                return wrapper(*args, **kwargs)  # expect: CPV201|CPV202

        return wrapper

    return decorate
