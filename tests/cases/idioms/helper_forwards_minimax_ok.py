def best_score(position, plies):
    if plies <= 0 or not position.children:
        return position.value
    return max(_reply(move, plies) for move in position.children)


def _reply(position, plies):
    return -best_score(position, plies - 1)
