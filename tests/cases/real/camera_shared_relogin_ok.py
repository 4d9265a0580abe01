"""Network camera client."""

import logging

log = logging.getLogger(__name__)


class Camera:
    def __init__(self, transport, credentials):
        self._transport = transport
        self._credentials = credentials
        self._stok = None
        self._relogins = 0

    def _authenticate(self):
        self._stok = self._transport.login(self._credentials)

    def privacy_mode(self, enabled):
        return self.perform({"method": "setLensMask", "enabled": enabled})

    def perform(self, request):
        if self._stok is None:
            self._authenticate()
        data = self._transport.post(self._stok, request)
        if data.get("error_code") == -40401 and self._relogins < 3:
            self._relogins += 1
            log.debug("token rejected, login number %d", self._relogins)
            self._stok = None
            return self.perform(request)
        self._relogins = 0
        if data.get("error_code"):
            raise RuntimeError(data)
        return data["result"]
