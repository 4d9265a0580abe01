def _pad(text, width):
    if width <= 0:
        return text
    return _pad(text + " ", width)  # expect: CPV102|CPV201


def pad(text, options):
    return _pad(text, options.width)
