def ranks(scores):
    size, tree = len(scores), {}

    def _mark(low, high, place):
        if low == high:
            tree[low] = True
            return
        middle = (low + high) // 2
        if place <= middle:
            _mark(low, middle, place)
        else:
            _mark(middle + 1, high, place)

    for place, _ in enumerate(sorted(scores)):
        _mark(0, size - 1, place)
    return tree
