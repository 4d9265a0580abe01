def merge_cost(size):
    if size <= 1:
        return 0
    left = size // 2
    right = size - left
    return size + merge_cost(left) + merge_cost(right)
