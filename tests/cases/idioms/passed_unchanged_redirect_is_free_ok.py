def request(client, url, retries=3):
    reply = client.get(url)
    if reply.status == 308:
        return request(client, reply.location, retries)
    if reply.status >= 500 and retries:
        return request(client, url, retries - 1)
    return reply
