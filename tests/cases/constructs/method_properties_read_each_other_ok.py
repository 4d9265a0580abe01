from typing import final


@final
class Order:
    @property
    def net(self):
        return 100

    @property
    def gross(self):
        return self.net + 5
