def size(n):
    if n <= 0:
        return 0
    rest = size(n - 1)
    if rest < 0:
        print("broken")
    return rest + 1


# spared: it_tests_only_a_result
