import time


def ping(send, tries):
    for attempt in range(tries):
        if send():
            return True
        if attempt < tries:
            time.sleep(1)
    return False


# spared: nothing_is_swallowed
