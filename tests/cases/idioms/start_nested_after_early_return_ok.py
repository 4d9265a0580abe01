def join_first(words, count):
    def join(upto):
        if upto == 1:
            return words[0]
        return join(upto - 1) + ", " + words[upto - 1]

    if count < 1:
        return ""
    return join(count)
