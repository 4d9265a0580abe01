def total_from(values, index=0):
    try:
        head = values[index]
    except IndexError:
        return 0
    return head + total_from(values, index + 1)
