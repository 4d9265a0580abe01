"""Chat completion wrapper."""

import logging
import time

log = logging.getLogger(__name__)


class Overloaded(Exception):
    pass


class ChatModel:
    def __init__(self, sdk, model, max_retries=6):
        self.sdk = sdk
        self.model = model
        self.max_retries = max_retries

    def summarise(self, text):
        return self.generate([{"role": "user", "content": "Summarise: " + text}])

    def generate(self, messages, retry=0, **options):
        started = time.monotonic()
        try:
            reply = self.sdk.create(model=self.model, messages=messages, **options)
        except Overloaded:
            if self.max_retries > 0:
                log.warning("overloaded, retry %d", retry + 1)
                time.sleep(1 + retry)
                return self.generate(messages, retry + 1, **options)  # expect: CPV304|CPV201
            raise
        log.debug("took %.2fs", time.monotonic() - started)
        return reply.choices[0].text
