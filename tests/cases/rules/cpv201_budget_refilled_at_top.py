RETRIES = 3


def download(client, url):
    left = RETRIES
    reply = client.get(url)
    if reply.status == 503 and left > 0:
        left -= 1
        return download(client, url)  # expect: CPV201
    return reply
