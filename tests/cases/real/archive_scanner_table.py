"""Attachment scanner that opens nested containers."""

import logging

log = logging.getLogger(__name__)


class Scanner:
    def __init__(self, engine, config):
        self.engine = engine
        self.config = config
        self._openers = {"zip": self._zip, "gzip": self._gzip, "eml": self._mail}

    def scan(self, blob, label="upload", layer=0):
        if layer > self.config.max_layers:
            log.warning("%s: too many layers", label)
            return [(label, "nested-archive")]
        opener = self._openers.get(self.engine.sniff(blob))
        if opener is None:
            return self.engine.match(blob, label)
        return opener(blob, label, layer + 1)  # expect: CPV201|CPV202

    def _zip(self, blob, label, inner):
        hits = []
        for name, data in self.engine.unzip(blob):
            hits += self.scan(data, f"{label}/{name}", inner)
        return hits

    def _gzip(self, blob, label, inner):
        return self.scan(self.engine.gunzip(blob), label, inner)

    def _mail(self, blob, label, inner):
        hits = []
        for part in self.engine.attachments(blob):
            hits += self.scan(part.data, part.filename)  # expect: CPV201|CPV202
        return hits
