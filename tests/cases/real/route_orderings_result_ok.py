"""Size of the search space for a delivery round."""


def orderings(stops: int) -> int:
    if stops <= 0:
        return 1
    fewer = orderings(stops - 1)
    assert fewer > 0, "there is always at least one ordering"
    return stops * fewer


def choose_solver(round_, exact, heuristic):
    """Use the exact solver when it can finish."""
    if round_.has_time_windows:
        return heuristic
    return exact if orderings(len(round_.stops)) < 10**6 else heuristic
