def pyramid(rows):
    if rows < 1:
        raise ValueError("a pyramid has at least one row")
    if rows == 1:
        return 1
    return rows * rows + pyramid(rows - 1)
