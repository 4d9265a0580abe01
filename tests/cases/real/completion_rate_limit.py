"""Client for a text completion service."""

import logging
import time

logger = logging.getLogger(__name__)


class Completions:
    def __init__(self, transport, max_retries=4):
        self.transport = transport
        self.max_retries = max_retries

    def create(self, prompt, *, retry_count=0):
        reply = self.transport.post("/complete", json={"prompt": prompt})
        if reply.status_code == 429:
            retry_count += 1
            logger.info("rate limited, retry %d of %d", retry_count, self.max_retries)
            time.sleep(retry_count * 1.5)
            return self.create(prompt, retry_count=retry_count)  # expect: CPV304
        reply.raise_for_status()
        return reply.json()
