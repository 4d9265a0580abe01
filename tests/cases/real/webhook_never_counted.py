"""Webhook delivery."""

import logging

logger = logging.getLogger(__name__)


class Delivery:
    def __init__(self, http, url, payload):
        self.http = http
        self.url = url
        self.payload = payload
        self.attempts = 0

    def send(self):
        if self.attempts >= 5:
            logger.error("dropping webhook for %s", self.url)
            return False
        if self.http.post(self.url, json=self.payload).ok:
            return True
        attempts = self.attempts + 1  # expect: CPV201
        return self.send()  # expect: CPV201
