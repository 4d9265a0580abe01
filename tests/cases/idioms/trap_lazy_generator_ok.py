import itertools


def down(n):
    if n == 0:
        return
    yield n
    yield from down(n - 1)


assert list(itertools.islice(down(5000), 2)) == [5000, 4999]


# spared: the_generator_may_be_left
# spared: it_is_the_size_of_a_problem
