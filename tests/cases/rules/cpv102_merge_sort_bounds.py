def total(items, low, high):
    if low >= high:
        return items[low]
    middle = (low + high) // 2
    return total(items, low, middle) + total(items, middle, high)  # expect: CPV102
