def fetch(get, tries):
    for turn in range(tries):
        is_last = turn == tries  # expect: CPV503
        try:
            return get()
        except OSError:
            if is_last:
                raise
