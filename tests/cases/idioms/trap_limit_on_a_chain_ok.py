def plain(value):
    return [plain(each) for each in value] if isinstance(value, list) else str(value)


def unpack(archive, layers=0):
    print(plain(archive.index))
    if not archive.is_wrapped:
        return archive
    if layers >= 10:
        raise RuntimeError("too many layers")
    return unpack(archive.inner(), layers + 1)


# spared: it_limits_a_chain
