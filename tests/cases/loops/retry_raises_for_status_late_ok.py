def fetch(get, attempt=0):
    reply = get()
    if reply.status == 503:
        if attempt > 3:
            reply.raise_for_status()
        return fetch(get, attempt + 1)
    return reply


# spared: a_test_may_stop_it
