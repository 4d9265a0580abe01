import time


def wait(jobs, timeout):
    start = time.time()
    while timeout > 0:
        if time.time() - start > timeout or not jobs():
            break
        time.sleep(60)
