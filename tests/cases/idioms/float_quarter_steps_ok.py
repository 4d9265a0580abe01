def beats(remaining: float) -> int:
    if remaining <= 0.0:
        return 0
    return 1 + beats(remaining - 0.25)
