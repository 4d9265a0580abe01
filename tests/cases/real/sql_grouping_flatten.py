"""Token grouping for a SQL formatter."""

import logging

log = logging.getLogger(__name__)

MAX_GROUPING_DEPTH = 100


class SQLParseError(Exception):
    pass


def _leaves(group):
    for token in group.tokens:
        if token.is_group:
            yield from _leaves(token)  # expect: CPV203
        else:
            yield token


def group_matching(tlist, kind, depth=0):
    if depth > MAX_GROUPING_DEPTH:
        raise SQLParseError("maximum grouping depth exceeded")
    opens = []
    for index, token in enumerate(list(tlist.tokens)):
        if token.is_whitespace:
            continue
        if token.is_group and not isinstance(token, kind):
            group_matching(token, kind, depth + 1)
        elif token.value == kind.OPEN:
            opens.append(index)
        elif token.value == kind.CLOSE and opens:
            made = tlist.wrap(kind, opens.pop(), index)
            made.value = "".join(t.value for t in _leaves(made))  # expect: CPV203
            log.debug("grouped %r", made.value)
