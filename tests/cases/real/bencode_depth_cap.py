"""Bencode encoder for torrent metadata."""


class Encoder:
    MAX_DEPTH = 4096  # expect: CPV103

    def encode(self, item, depth=0):
        if depth > self.MAX_DEPTH:  # expect: CPV103
            raise ValueError("structure is too deep")
        if isinstance(item, int):
            return b"i%de" % item
        if isinstance(item, bytes):
            return b"%d:%s" % (len(item), item)
        body = b""
        for member in item:
            body += self.encode(member, depth + 1)
        return b"l" + body + b"e"
