def fetch(get, tries=0, **options):
    if tries >= 3:
        raise TimeoutError
    try:
        return get(**options)
    except KeyError:
        options["tries"] = tries + 1
        return fetch(get, **options)
