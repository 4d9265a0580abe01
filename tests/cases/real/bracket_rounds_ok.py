"""Knock-out tournament planning."""


def round_names(players: int) -> list[str]:
    """Name the rounds, earliest first."""
    match players:
        case 0 | 1:
            return []
        case 2:
            return ["Final"]
        case 4:
            return ["Semi-final", "Final"]
        case _:
            return [f"Round of {players}", *round_names(players // 2)]


def programme(event):
    return "\n".join(round_names(len(event.entrants)))
