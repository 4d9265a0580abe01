def fetch(api, page=0, attempt=0):
    try:
        rows = api(page)
    except IOError:
        if attempt >= 3:
            raise
        return fetch(api, page, attempt + 1)
    return rows + fetch(api, page + 1) if rows else []


assert fetch(lambda p: [p] if p < 3 else []) == [0, 1, 2]
