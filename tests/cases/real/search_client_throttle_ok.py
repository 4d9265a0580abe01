"""Search cluster client."""

import time


class SearchClient:
    def __init__(self, transport):
        self.transport = transport

    def query(self, index, body, retries=3):
        try:
            reply = self.transport.post(f"/{index}/_search", body)
        except TimeoutError:
            if retries <= 0:
                raise
            return self.query(index, body, retries - 1)
        if reply.status == 429 and retries > 0:
            time.sleep(int(reply.headers.get("Retry-After", 1)))
            return self.query(index, body, retries - 1)
        return reply.json()
