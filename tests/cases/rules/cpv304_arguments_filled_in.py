def query(session, params=None, attempt=0):
    params = params or {}
    try:
        return session.get(params)
    except OSError:
        return query(session, params, attempt + 1)  # expect: CPV304
