from functools import cached_property


class Report:
    @cached_property
    def totals(self):
        return sorted(self.totals)  # expect: CPV101
