def get(client, url, redirects=0, failures=0):
    if redirects > 10 or failures > 3:
        raise ConnectionError(url)
    reply = client.get(url)
    if reply.status == 302:
        return get(client, reply.location, redirects + 1, failures)  # expect: CPV201
    if reply.status == 503:
        return get(client, url, redirects, failures)  # expect: CPV201
    return reply
