"""What a cycle can use up, and what each way round does to it.

    def find(xs, lo, hi):           One symbolic `walk` finds two `ways` from the entry to a call.
        if lo >= hi:                The test is a limit, which suggests the measure `hi - lo`. The
            return lo               `prover` relates it across each way, which gives a `Transition`:
        mid = (lo + hi) // 2
        if xs[mid]:
            return find(xs, lo, mid)        falls by at least 1, and is taken only while it is 1 or more
        return find(xs, mid + 1, hi)        the same

A loop is a cycle too: its ways lead from its head to the next round.
"""
