from pydantic import NonNegativeInt


def notes_needed(amount: NonNegativeInt) -> int:
    if amount <= 0:
        return 0
    return 1 + notes_needed(amount - 5)  # expect: CPV302
