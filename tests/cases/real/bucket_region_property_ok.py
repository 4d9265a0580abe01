"""Object storage bucket handle."""

import logging

logger = logging.getLogger(__name__)


class Bucket:
    def __init__(self, client, name, region=None):
        self._client = client
        self._region = region
        self.name = name

    @property
    def region(self):
        """The region, looked up on first use."""
        if self._region is None:
            logger.info("locating bucket %s", self.name)
            self._region = self._client.locate(self.name)
        return self._region
