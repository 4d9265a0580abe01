"""Stable sort for report rows."""

import logging

log = logging.getLogger(__name__)


def merge_sort(rows, key):
    """Sort rows without changing the input list."""
    if len(rows) < 2:
        return list(rows)
    log.debug("sorting %d rows", len(rows))
    middle = len(rows) // 2
    left = merge_sort(rows[:middle], key)
    right = merge_sort(rows[middle:], key)
    merged = []
    while left and right:
        side = left if key(left[0]) <= key(right[0]) else right
        merged.append(side.pop(0))
    return merged + left + right
