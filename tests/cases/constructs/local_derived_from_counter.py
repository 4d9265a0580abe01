def merge_cost(size):
    if size == 0:
        return 0
    left = size // 2
    right = size - left
    return size + merge_cost(left) + merge_cost(right)  # expect: CPV102
