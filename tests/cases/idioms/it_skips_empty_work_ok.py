def normalise(pair, known=None):
    if "-" in pair:
        return pair
    if len(known) > 0:
        return [normalise(each) for each in known]
    return None


# spared: it_skips_empty_work
