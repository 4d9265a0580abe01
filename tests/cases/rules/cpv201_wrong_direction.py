def follow(client, url, redirects_left=10):
    reply = client.get(url)
    if reply.status not in (301, 302):
        return reply
    if redirects_left <= 0:
        raise RuntimeError("redirect loop")
    return follow(client, reply.location, redirects_left + 1)  # expect: CPV201
