"""Searches on directed graphs."""

import random

import pytest

from c1pvass_frontend.graphs import cycles, path_to, reachable


def successors(edges):
    """Edges are written as pairs of letters: `"ab ba"`."""
    return lambda node: [target for source, target in edges.split() if source == node]


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        ("ab ac bd cd", []),
        ("aa", ["a"]),
        ("ab bc cb", ["bc"]),
        ("ab ba bc cb", ["abc"]),
        ("ab ba bc cd dc", ["cd", "ab"]),
        ("ab bb ac cb", ["b"]),
        ("ab cc", []),
    ],
    ids=["diamond", "loop", "lasso", "joined", "callees first", "edge to a finished loop", "out of reach"],
)
def test_cycles(edges, expected):
    assert ["".join(cycle) for cycle in cycles("a", successors(edges))] == expected


def test_a_cycle_is_the_nodes_that_lead_to_each_other():
    rng, nodes = random.Random(0), "abcdefgh"
    for _ in range(500):
        edges = " ".join("".join(rng.choices(nodes, k=2)) for _ in range(rng.randint(0, 16)))
        following = successors(edges)
        later = {node: reachable(following(node), following) for node in nodes}
        mutual = {"".join(b for b in nodes if b in later[a] and a in later[b]) for a in nodes} - {""}
        assert sorted("".join(sorted(cycle)) for cycle in cycles(nodes, following)) == sorted(mutual), edges


def test_a_cycle_may_be_longer_than_the_recursion_limit():
    size = 20_000
    assert cycles([0], lambda node: [(node + 1) % size]) == [list(range(size))]


def test_reachable_gives_the_nearest_first_and_a_shortest_path():
    parents = reachable("a", successors("ab bc cd ae ed da fa"))
    assert "".join(parents) == "abecd"
    assert "".join(path_to("d", parents)) == "aed"
