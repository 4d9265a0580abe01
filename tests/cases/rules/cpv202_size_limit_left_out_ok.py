def batches(rows, most=100):
    if len(rows) <= most:
        return [rows]
    half = len(rows) // 2
    return batches(rows[:half], most) + batches(rows[half:], most)
