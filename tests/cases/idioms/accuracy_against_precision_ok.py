def evaluate(term, precision=15):
    size = term.estimate(precision)
    accuracy = 2 * precision - size - term.gap()
    if accuracy < precision:
        return None
    if term.is_sum:
        return evaluate(term.first, precision - 1) + evaluate(term.error)
    return term.value
