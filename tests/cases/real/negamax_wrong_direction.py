"""Game tree search."""

import math

MAX_PLY = 6


def negamax(board, alpha=-math.inf, beta=math.inf, ply=0):
    if ply >= MAX_PLY or board.is_over():
        return board.evaluate()
    for move in board.legal_moves():
        board.push(move)
        score = -negamax(board, -beta, -alpha, ply - 1)  # expect: CPV201
        board.pop()
        if score >= beta:
            return beta
        alpha = max(alpha, score)
    return alpha
