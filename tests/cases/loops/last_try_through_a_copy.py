def fetch(get, tries):
    for turn in range(tries):
        failures = turn
        try:
            return get()
        except OSError:
            if failures > tries:  # expect: CPV503
                raise
