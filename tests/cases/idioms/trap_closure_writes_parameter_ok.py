def drain(pending):
    def take_one():
        nonlocal pending
        pending -= 1

    if pending <= 0:
        return 0
    take_one()
    return 1 + drain(pending)
