"""Invoice export from a billing service."""

import logging
import time

log = logging.getLogger(__name__)


class RetriesExhausted(Exception):
    pass


class Billing:
    def __init__(self, http, config):
        self.http = http
        self.config = config

    def invoices(self, account):
        return self._get(f"accounts/{account}/invoices")["data"]

    def credit_notes(self, account):
        return self._get(f"accounts/{account}/credits")["data"]

    def _get(self, path, tries=1, **params):
        reply = self.http.get(self.config.base + path, params=params)
        if reply.status_code < 500:
            reply.raise_for_status()
            return reply.json()
        if tries > self.config.retries:
            log.error("giving up on %s", path)
            raise RetriesExhausted(path)
        time.sleep(self.config.pause)
        return self._get(path, tries=tries + 1, **params)
