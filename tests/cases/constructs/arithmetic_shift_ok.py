def varint(value):
    if value <= 0:
        return b""
    return bytes([value & 0x7F]) + varint(value >> 7)
