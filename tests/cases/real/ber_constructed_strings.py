"""BER decoder for certificates."""

import logging

log = logging.getLogger(__name__)


class Asn1Error(ValueError):
    pass


def make_decoder(max_nesting=100):
    def check(level):
        if level > max_nesting:
            raise Asn1Error("structure nests too deeply")

    def octets(element):
        if not element.constructed:
            return element.content
        return b"".join(fragment(piece) for piece in element.children())  # expect: CPV203

    def fragment(piece):
        if piece.tag != 4:
            raise Asn1Error(f"tag {piece.tag} inside a string")
        return octets(piece)  # expect: CPV203

    def decode(element, level=0):
        check(level)
        if element.tag in (16, 17):
            return [decode(child, level + 1) for child in element.children()]
        if element.tag == 4:
            return octets(element)  # expect: CPV203
        log.debug("primitive tag %d", element.tag)
        return int.from_bytes(element.content, "big")
    return decode
