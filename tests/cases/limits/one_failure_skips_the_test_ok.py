import time


def fetch(get, retries=3):
    reply = get()
    if (reply.status == 429 or reply.status >= 500) and retries > 0:
        time.sleep(1)
        return fetch(get, retries - 1)
    return reply
