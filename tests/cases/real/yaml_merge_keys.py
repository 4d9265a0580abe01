"""Object construction for a YAML subset."""

import logging

log = logging.getLogger(__name__)


class ConstructorError(Exception):
    pass


class Constructor:
    max_depth = 64

    def __init__(self, resolver):
        self.resolver = resolver

    def construct(self, node, depth=0):
        if depth > self.max_depth:
            raise ConstructorError(f"too deep at {node.mark}")
        if node.id == "sequence":
            return [self.construct(item, depth + 1) for item in node.value]
        if node.id == "mapping":
            pairs = self._merged(node)  # expect: CPV203
            return {key.value: self.construct(value, depth + 1) for key, value in pairs}
        return self.resolver.scalar(node)

    def _merged(self, node):
        inherited, own = [], []
        for key, value in node.value:
            if key.value != "<<":
                own.append((key, value))
                continue
            log.debug("merging at %s", key.mark)
            for source in value.value if value.id == "sequence" else [value]:
                inherited += self._merged(source)  # expect: CPV203
        return inherited + own
