"""Depth validation for GraphQL queries."""

MAX_QUERY_DEPTH = 12


class QueryTooComplex(Exception):
    pass


def check_selection(selections, fragments, depth=0):
    if depth > MAX_QUERY_DEPTH:
        raise QueryTooComplex(depth)
    for node in selections:
        if node.kind == "spread":
            for inner in _flatten(node, fragments):  # expect: CPV203
                check_selection(inner.selections, fragments, depth + 1)
        elif node.selections:
            check_selection(node.selections, fragments, depth + 1)


def _flatten(spread, fragments):
    for node in fragments[spread.name].selections:
        if node.kind == "spread":
            yield from _flatten(node, fragments)  # expect: CPV203
        else:
            yield node
