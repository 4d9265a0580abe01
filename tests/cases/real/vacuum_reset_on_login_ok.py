"""Robot vacuum cloud link."""

import logging

log = logging.getLogger(__name__)


class AuthMixin:
    def _login(self):
        log.info("logging in as %s", self.user)
        self.sid = self.wire.login(self.user)


class Vacuum(AuthMixin):
    MAX_FAILURES = 3

    def __init__(self, wire, user):
        self.wire = wire
        self.user = user
        self.sid = None
        self._failures = 0

    def dock(self):
        return self.command("charge")

    def command(self, name, params=None):
        answer = self.wire.send(self.sid, name, params or [])
        if answer.get("code") == "expired":
            self._failures += 1
            if self._failures > self.MAX_FAILURES:
                self._failures = 0
                raise PermissionError("session keeps expiring")
            self._login()
            return self.command(name, params)
        self._failures = 0
        return answer["result"]
