def repeat(text, times):
    if times < 1:
        return ""
    remaining = times - 1
    print(remaining, "more")
    return text + repeat(text, remaining)
