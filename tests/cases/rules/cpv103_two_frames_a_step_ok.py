def _serve(rallies):
    if rallies <= 0:
        return "over"
    return _receive(rallies)


def _receive(rallies):
    return _serve(rallies - 1)


def long_match():
    return _serve(300)
