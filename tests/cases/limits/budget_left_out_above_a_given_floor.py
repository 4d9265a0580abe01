def fetch(get, left=3, reserve=0):
    if left <= reserve:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, reserve=reserve)  # expect: CPV201
