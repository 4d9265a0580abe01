retries = 0


def sync(remote):
    global retries
    if remote.pull():
        return True
    if retries >= 3:
        return False
    retries -= 1
    print("sync failed; retry", retries)
    return sync(remote)  # expect: CPV201
