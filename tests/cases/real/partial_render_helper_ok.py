"""Template partials."""

import logging

log = logging.getLogger(__name__)


class Renderer:
    MAX_DEPTH = 25

    def __init__(self, loader):
        self.loader = loader

    def render(self, nodes, context, depth=0):
        if depth > self.MAX_DEPTH:
            return "<!-- too deep -->"
        out = []
        for node in nodes:
            if node.kind == "block":
                out.append(self.render(node.body, context, depth + 1))
            elif node.kind == "partial":
                out.append(self._partial(node, context, depth + 1))
            else:
                out.append(node.text.format_map(context))
        return "".join(out)

    def _partial(self, node, context, depth):
        log.debug("partial %s at depth %d", node.name, depth)
        return self.render(self.loader.parse(node.name), context, depth)
