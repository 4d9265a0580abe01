def game_tree(move):
    return move, (game_tree(move + step) for step in (1, 2))
