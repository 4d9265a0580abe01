def commit(store, restarts=0):
    restarts = 0
    try:
        return store.commit()
    except TimeoutError:
        if restarts < 4:
            return commit(store, restarts + 1)  # expect: CPV201
        raise
