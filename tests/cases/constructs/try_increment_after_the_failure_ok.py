def commit(transaction, conflicts=0):
    if conflicts > 3:
        raise RuntimeError("too much contention")
    try:
        transaction.apply()
    except BlockingIOError:
        transaction.roll_back()
        conflicts += 1
        return commit(transaction, conflicts)
    return conflicts
