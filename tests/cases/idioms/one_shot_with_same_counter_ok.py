def banner(width, framed=True):
    if framed:
        return "|" + banner(width, framed=False) + "|"
    if width <= 0:
        return ""
    return "=" + banner(width - 1, framed=False)
