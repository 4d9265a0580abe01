def smooth(left, right, chunks):
    first = left
    while chunks[left].is_single():
        left += 1
    if left < right + 1 and chunks[left].split():
        return smooth(first, right, chunks)
    return chunks
