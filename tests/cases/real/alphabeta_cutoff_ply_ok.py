"""Alpha-beta search with a shared ply counter."""


class Engine:
    def __init__(self, board):
        self.board = board
        self.ply = 0

    def search(self, alpha, beta):
        if self.ply >= 8:
            return self.board.evaluate()
        for move in self.board.moves():
            self.board.make(move)
            self.ply += 1
            score = -self.search(-beta, -alpha)
            self.board.unmake(move)
            self.ply -= 1
            if score >= beta:
                return beta
            alpha = max(alpha, score)
        return alpha
