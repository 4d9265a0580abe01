def commit(transaction, conflicts=0):
    if conflicts > 3:
        raise RuntimeError("too much contention")
    try:
        transaction.apply()
    except BlockingIOError:
        transaction.roll_back()
        return commit(transaction, conflicts)  # expect: CPV201
    else:
        conflicts += 1
    return conflicts
