"""Counting seat plans for blocks of one to three guests."""


class SeatPlans:
    def __init__(self, venue):
        self.venue = venue

    @classmethod
    def count(cls, seats: int) -> int:
        if seats in (0, 1):
            return 1
        return cls.count(seats - 1) + cls.count(seats - 2) + cls.count(seats - 3)  # expect: CPV102

    def summary(self):
        return {row.name: self.count(row.seats) for row in self.venue.rows}
