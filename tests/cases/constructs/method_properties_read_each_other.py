from typing import final


@final
class Order:
    @property
    def net(self):
        return self.gross - 5  # expect: CPV101

    @property
    def gross(self):
        return self.net + 5  # expect: CPV101
