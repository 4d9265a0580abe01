"""Depth validation for GraphQL queries."""

MAX_QUERY_DEPTH = 12


class QueryTooComplex(Exception):
    pass


def check_selection(selections, fragments, depth=0):
    if depth > MAX_QUERY_DEPTH:
        raise QueryTooComplex(depth)
    for node in selections:
        if node.kind == "spread":
            check_selection(fragments[node.name].selections, fragments, depth + 1)
        elif node.selections:
            check_selection(node.selections, fragments, depth + 1)
