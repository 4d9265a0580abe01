"""Queue publisher with capped exponential backoff."""

import json
import logging
import time

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 10
MAX_EXPONENT = 6


class Publisher:
    def __init__(self, channel, dead_letters):
        self.channel = channel
        self.dead_letters = dead_letters
        self.sent = 0

    def publish_all(self, topic, events):
        for event in events:
            self._publish(topic, json.dumps(event))

    def _publish(self, topic, body, attempt=0):
        try:
            self.channel.put(topic, body)
        except OSError as exc:
            if attempt >= MAX_ATTEMPTS:
                log.error("dropping message: %s", exc)
                self.dead_letters.append(body)
                return False
            exponent = min(attempt + 1, MAX_EXPONENT)
            time.sleep(0.1 * 2 ** exponent)
            self.channel.reopen()
            return self._publish(topic, body, attempt + 1)
        self.sent += 1
        return True
