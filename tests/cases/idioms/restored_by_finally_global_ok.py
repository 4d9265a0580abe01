_include_depth = 0


def preprocess(name, read):
    global _include_depth
    if _include_depth == 16:
        raise RuntimeError("includes are nested too deeply")
    _include_depth = _include_depth + 1
    try:
        lines = read(name)
        if not lines:
            return ""
        return "".join([preprocess(line[1:], read) if line[0] == "#" else line for line in lines])
    finally:
        _include_depth = _include_depth - 1
