def walk(x, depth):
    if depth == 0:
        return []
    if depth:
        return [walk(c, depth - 1) for c in x]
    else:
        return [walk(c, None) for c in x]


assert walk([[]], None) == [[]]
