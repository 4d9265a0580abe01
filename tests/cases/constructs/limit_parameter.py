def negamax(position, ply=0, horizon=4):
    if ply >= horizon or not position.children:
        return position.value
    best = float("-inf")
    for move in position.children:
        best = max(best, -negamax(move, ply + 1, horizon + 1))  # expect: CPV201
    return best
