"""Savings projections."""

from dataclasses import dataclass


@dataclass
class Plan:
    deposit: float
    rate: float
    bonus: bool = False

    def balance_after(self, months: int) -> float:
        if months <= 0:
            return self.deposit
        earlier = self.balance_after(months - 1)
        if self.bonus:
            earlier += 5
        return earlier * (1 + self.rate / 12)
