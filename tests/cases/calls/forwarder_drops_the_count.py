def again(*args, **kwargs):
    print("once more")
    return fetch(*args, **kwargs)


def fetch(get, tries=0):
    if tries >= 3:
        raise TimeoutError
    try:
        return get()
    except KeyError:
        return again(get, tries + 1)
    except OSError:
        return again(get)  # expect: CPV202
