"""Robot vacuum cloud link."""

import logging

log = logging.getLogger(__name__)


class AuthMixin:
    def _login(self):
        log.info("logging in as %s", self.user)
        self.sid = self.wire.login(self.user)
        self._failures = 0  # expect: CPV201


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
            self._failures += 1  # expect: CPV201
            if self._failures > self.MAX_FAILURES:  # expect: CPV201
                self._failures = 0
                raise PermissionError("session keeps expiring")
            self._login()  # expect: CPV201
            return self.command(name, params)  # expect: CPV201
        self._failures = 0
        return answer["result"]
