def pick_mirror(mirrors, rounds=0):
    for mirror in mirrors:
        if mirror.alive():
            break
    else:
        if rounds > 2:
            raise LookupError("every mirror is down")
        return pick_mirror(mirrors, rounds + 1)
    return mirror
