"""Unknown-field decoder for a tagged wire format."""

import logging

log = logging.getLogger(__name__)


class DecodeError(Exception):
    pass


RECURSION_LIMIT = 100


def decode_field_set(reader, end_tag=None, current_depth=0):
    fields = []
    while not reader.at_end():
        tag = reader.varint()
        if tag == end_tag:
            break
        fields.append((tag >> 3, _decode_field(reader, tag, current_depth)))
    return fields


def _decode_field(reader, tag, current_depth=0):
    wire_type = tag & 7
    if wire_type == 0:
        return reader.varint()
    if wire_type == 2:
        return reader.take(reader.varint())
    if wire_type == 3:
        current_depth += 1
        if current_depth >= RECURSION_LIMIT:
            raise DecodeError("too many levels of nesting")
        return decode_field_set(reader, tag + 1, current_depth)
    log.debug("wire type %d", wire_type)
    raise DecodeError("wrong wire type in tag")
