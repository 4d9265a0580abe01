def compositions(total):
    count = 0 if total else 1
    first = 1
    while first <= total:
        count += compositions(total - first)
        first += 1
    return count
