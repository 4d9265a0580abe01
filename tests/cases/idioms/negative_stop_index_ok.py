def last_match(items, wanted, index):
    if index < 0:
        return None
    if items[index] == wanted:
        return index
    return last_match(items, wanted, index - 1)
