"""Package downloader that should switch to a mirror."""

import logging

log = logging.getLogger(__name__)

MAX_TRIES = 3
MIRROR_AFTER = 5


class Downloader:
    def __init__(self, primary, mirror, cache):
        self.primary = primary
        self.mirror = mirror
        self.cache = cache

    def fetch(self, name):
        if name not in self.cache:
            self.cache[name] = self._download(name, 0)
        return self.cache[name]

    def _download(self, name, failures):
        if failures > MAX_TRIES:
            raise OSError(f"cannot download {name}")
        source = self.primary
        if failures >= MIRROR_AFTER:  # expect: CPV401
            log.warning("switching to the mirror for %s", name)
            source = self.mirror
        try:
            return source.read(name)
        except TimeoutError:
            return self._download(name, failures + 1)
