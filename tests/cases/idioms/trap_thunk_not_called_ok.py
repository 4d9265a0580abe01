def stream_from(n):
    return n, lambda: stream_from(n + 1)
