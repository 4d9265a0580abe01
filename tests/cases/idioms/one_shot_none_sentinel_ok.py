def squares(count, found=None):
    if found is None:
        return squares(count, [])
    if count == 0:
        return found
    found.append(count * count)
    return squares(count - 1, found)
