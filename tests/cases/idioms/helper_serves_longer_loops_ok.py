import time


def back_off(turn):
    if turn > 3:
        print("still trying")
        raise TimeoutError
    time.sleep(2**turn)


def fetch(get):
    for turn in range(1, 4):
        try:
            return get()
        except OSError:
            if turn == 4 - 1:
                raise
            back_off(turn)
