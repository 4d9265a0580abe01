def get(key, db, retries=3):
    if isinstance(key, list):
        return [get(k, db) for k in key]
    try:
        return db(key)
    except IOError:
        if not retries:
            raise
        return get(key, db, retries - 1)


assert get([1, 2], str) == ["1", "2"]


# spared: it_limits_no_depth
