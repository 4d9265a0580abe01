def indent(text, levels, /, fill=1):
    if levels == 0:
        return text
    return indent(" " * fill + text, levels - 1, fill)
