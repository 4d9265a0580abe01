def rooted_trees(size):
    total = 1
    for smaller in range(size):
        total += rooted_trees(smaller)
    return total
