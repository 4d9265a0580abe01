def free(busy, port=8000):
    if port > 65535:
        raise IOError
    return free(busy, port + 1) if port in busy else port


assert free({8000}) == 8001
