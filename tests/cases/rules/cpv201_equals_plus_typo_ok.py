def acquire(lock, attempt=0):
    if lock.try_acquire():
        return True
    if attempt > 5:
        return False
    attempt += 1
    return acquire(lock, attempt)
