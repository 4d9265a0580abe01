def mirror(text, left, right):
    if left == right:
        return
    text[left], text[right] = text[right], text[left]
    mirror(text, left + 1, right - 1)  # expect: CPV102
