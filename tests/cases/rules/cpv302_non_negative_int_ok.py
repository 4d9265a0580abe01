from pydantic import NonNegativeInt


def notes_needed(amount: NonNegativeInt) -> int:
    if amount <= 5:
        return 1 if amount else 0
    return 1 + notes_needed(amount - 5)
