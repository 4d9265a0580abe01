def probe(target, budget):
    if budget[0] <= 0:
        return False
    budget[0] -= 1
    return target() or probe(target, budget)
