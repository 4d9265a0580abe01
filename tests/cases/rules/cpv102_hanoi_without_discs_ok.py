def hanoi(discs, source, target, spare, verbose=False):
    if verbose:
        print(f"{discs} discs from {source} to {target}")
    if discs == 0:
        return []
    moves = hanoi(discs - 1, source, spare, target)
    moves.append((source, target))
    return moves + hanoi(discs - 1, spare, target, source)
