"""Decoder for a tagged wire format."""

RECURSION_LIMIT = 100


class DecodeError(Exception):
    pass


def read_message(stream, known, depth=0):
    if depth >= RECURSION_LIMIT:
        raise DecodeError("message nested too deeply")
    fields = {}
    for tag in stream.tags():
        if tag.number not in known:
            _skip(stream, tag)  # expect: CPV203
        elif tag.is_message:
            fields[tag.number] = read_message(stream.slice(), known, depth + 1)
        else:
            fields[tag.number] = stream.varint()
    return fields


def _skip(stream, tag):
    if tag.is_group:
        for inner in stream.tags():
            _skip(stream, inner)  # expect: CPV203
    else:
        stream.discard(tag.size)
