def scan(text, start=0, stop=3):
    if start >= stop:
        return None
    if text[start:stop] == "end":
        return start
    return scan(text, start + 1, stop + 1) if text[stop:] else None


# spared: a_window_slides
