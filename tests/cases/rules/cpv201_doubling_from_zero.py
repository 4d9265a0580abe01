import time


def wait_until_ready(probe, delay=0):
    if probe():
        return True
    if delay > 60:
        return False
    time.sleep(delay)
    return wait_until_ready(probe, delay * 2)  # expect: CPV201
