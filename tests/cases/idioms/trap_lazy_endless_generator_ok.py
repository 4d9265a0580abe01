from itertools import islice


def naturals(start=0):
    yield start
    yield from naturals(start + 1)


def first_ten():
    return list(islice(naturals(), 10))


# spared: the_input_runs_out
