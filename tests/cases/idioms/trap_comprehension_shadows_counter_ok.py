def triangle_rows(n):
    if n == 0:
        return []
    row = [n * 2 for n in range(5, 9)]
    return triangle_rows(n - 1) + [row]
