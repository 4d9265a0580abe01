def count_down(n, depth=0):
    assert depth < 5
    return depth if n <= 0 else count_down(n - 1, depth + 1)


# spared: the_assertion_limits_a_depth
