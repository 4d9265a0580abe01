"""Exchange client that resynchronises its clock."""

import logging
import time

log = logging.getLogger(__name__)


class Signed:
    def _sign(self, params):
        return dict(params, ts=int(time.time()) + self.skew, sig=self.signer(params))


class Exchange(Signed):
    def __init__(self, rest, signer):
        self.rest = rest
        self.signer = signer
        self.skew = 0

    def balance(self, asset):
        return self.private("balance", asset=asset)

    def private(self, endpoint, retries=3, **params):
        data = self.rest.post(endpoint, self._sign(params))
        error = data.get("error")
        if not error:
            return data["result"]
        if retries <= 0:
            raise RuntimeError(error)
        if error == "timestamp":
            self.skew = self.rest.server_time() - int(time.time())
            log.info("clock skew is %ds", self.skew)
            params["retries"] = retries - 1
            return self.private(endpoint, **params)
        if error == "busy":
            return self.private(endpoint, retries - 1, **params)
        raise RuntimeError(error)
