def read(it, blanks=0):
    if blanks >= 2:
        return []
    s = next(it, "")
    if not s:
        return read(it, blanks + 1)
    return [s] + read(it)


assert read(iter(["a", "", "b", "", "c"])) == ["a", "b", "c"]
