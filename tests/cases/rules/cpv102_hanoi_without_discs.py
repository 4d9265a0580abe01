def hanoi(discs, source, target, spare, verbose=False):
    if verbose:
        print(f"{discs} discs from {source} to {target}")
    if discs == 1:
        return [(source, target)]
    moves = hanoi(discs - 1, source, spare, target)  # expect: CPV102
    moves.append((source, target))
    return moves + hanoi(discs - 1, spare, target, source)  # expect: CPV102
