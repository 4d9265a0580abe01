def throws(target):
    if target <= -1:
        return 0
    if not target:
        return 1
    return sum(throws(target - face) for face in (1, 2, 3, 4, 5, 6))
