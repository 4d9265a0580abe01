"""Parser for interface definition files."""

MAX_SCOPE_DEPTH = 30


def parse_scope(tokens, depth=0):
    if depth > MAX_SCOPE_DEPTH:
        raise SyntaxError("definition is nested too deeply")
    members = {}
    while not tokens.accept("}"):
        name = tokens.identifier()
        if tokens.accept("{"):
            members[name] = parse_scope(tokens, depth + 1)
        else:
            members[name] = _parse_type(tokens, depth + 1)
    return members


def _parse_type(tokens, depth):
    if depth > MAX_SCOPE_DEPTH:
        raise SyntaxError("definition is nested too deeply")
    name = tokens.identifier()
    return (name, _parse_arguments(tokens, depth)) if tokens.accept("<") else name


def _parse_arguments(tokens, depth):
    arguments = []
    while not tokens.accept(">"):
        arguments.append(_parse_type(tokens, depth + 1))
    return arguments
