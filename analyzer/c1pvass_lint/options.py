"""The settings that can change what the analysis of one file says."""

from typing import NamedTuple

DEFAULT_RECURSION_LIMIT = 1000
DEFAULT_SEARCH_BUDGET = 200_000


class Options(NamedTuple):
    codes: frozenset[str]
    """The rules to report."""
    recursion_limit: int = DEFAULT_RECURSION_LIMIT
    search_budget: int = DEFAULT_SEARCH_BUDGET
    """Steps for each search of a call cycle. With 0, only the engine's proofs are left."""
    verdicts: bool = False
    """Also work out what holds for each recursive function."""
    focus: frozenset[int] | None = None
    """Look only at the cycles and loops whose functions hold one of these lines."""
