import time, threading

active = 0


def get():
    global active
    if active >= 3:
        time.sleep(0.005)
        return get()
    active += 1
    time.sleep(0.005)
    active -= 1


for _ in range(9):
    threading.Thread(target=get).start()


# spared: it_sets_what_it_tests
