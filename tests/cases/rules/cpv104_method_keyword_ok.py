class Bracket:
    def rounds(self, teams: int) -> int:
        if teams < 1:
            raise ValueError("nobody entered")
        if teams == 1:
            return 0
        return 1 + self.rounds(teams=(teams + 1) // 2)
