def derivative(expr, frame, order=1):
    if order == 0:
        return expr
    if order < 0:
        raise ValueError("the order cannot be negative")
    if expr.is_sum:
        parts = [derivative(term.rebuilt(), term.frame) for term in expr.terms]
        return derivative(expr.of(parts), frame, order - 1)
    return expr.diff(frame, order)
