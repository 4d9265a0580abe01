retries = 0


def sync(remote):
    global retries
    if remote.pull():
        return True
    if retries >= 3:
        return False
    print("sync failed; retry", retries + 1)
    return sync(remote)  # expect: CPV201
