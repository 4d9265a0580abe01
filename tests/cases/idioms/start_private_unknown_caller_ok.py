def _merge_passes(runs):
    if runs == 1:
        return 0
    return 1 + _merge_passes((runs + 1) // 2)


def plan(sorter):
    return _merge_passes(sorter.run_count())
