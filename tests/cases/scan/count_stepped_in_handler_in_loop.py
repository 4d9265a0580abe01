def fetch(get, urls):
    tries = 0

    def note():
        print("try", tries)

    for url in urls:
        try:
            return get(url)
        except OSError:
            tries += 1
            note()
            if tries > 3:
                raise
            return fetch(get, urls)  # expect: CPV201
