def fetch_all(get, url, tries=3):
    while True:
        try:
            page = get(url)
            break
        except OSError:
            tries -= 1
            if tries <= 0:
                raise
    if page["next"]:
        return page["items"] + fetch_all(get, page["next"])
    return page["items"]


PAGES = {"a": {"items": [1], "next": "b"}, "b": {"items": [2], "next": None}}
assert fetch_all(PAGES.get, "a") == [1, 2]
