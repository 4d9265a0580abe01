"""Connection settings for the broker client."""

import logging

log = logging.getLogger(__name__)


class Settings:
    def __init__(self, host: str, timeout: float = 30.0):
        self.host = host
        self._timeout = timeout

    @property
    def timeout(self) -> float:
        return self._timeout

    @timeout.setter
    def timeout(self, seconds: float) -> None:
        log.debug("timeout for %s is now %s", self.host, seconds)
        self.timeout = float(seconds)  # expect: CPV101
