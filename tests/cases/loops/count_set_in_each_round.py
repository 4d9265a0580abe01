def fetch(get):
    while True:
        attempt = 0  # expect: CPV501
        try:
            return get()
        except OSError:
            attempt += 1
            if attempt >= 3:  # expect: CPV501
                raise
