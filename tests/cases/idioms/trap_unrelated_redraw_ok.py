import random


def fresh_id(used):
    number = random.getrandbits(64)
    return fresh_id(used) if number in used else number


def random_tree(used, depth=0):
    if depth > 200:
        raise ValueError("too deep")
    return fresh_id(used), [random_tree(used, depth + 1) for _ in range(random.randint(0, 1))]


assert random_tree(set())


# spared: it_recurses_on_other_data
