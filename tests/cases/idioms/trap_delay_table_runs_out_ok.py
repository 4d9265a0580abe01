import time

DELAYS = (1, 5, 30)


def deliver(send, attempt=0):
    if send():
        return True
    try:
        time.sleep(DELAYS[attempt])
    except IndexError:
        return False
    return deliver(send, attempt + 1)


# spared: an_operation_may_stop_it
