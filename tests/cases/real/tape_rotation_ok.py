"""Backup tape rotation on the Hanoi schedule."""


def schedule(tapes, source="onsite", target="vault", spare="courier", moves=None):
    moves = [] if moves is None else moves
    if tapes == 0:
        return moves
    if tapes == 1:
        moves.append((1, source, target))
    else:
        schedule(tapes - 1, source, spare, target, moves)
        moves.append((tapes, source, target))
        schedule(tapes - 1, spare, target, source, moves)
    return moves


def describe(moves):
    return [f"tape {n}: {a} -> {b}" for n, a, b in moves]
