"""Macro expander for wiki pages."""

import logging

log = logging.getLogger(__name__)


class ExpansionError(Exception):
    pass


class Expander:
    def __init__(self, pages, depth_limit=40):
        self.pages = pages
        self.depth_limit = depth_limit
        self.expansion_depth = 0
        self.expanded = 0

    def expand(self, nodes):
        out = []
        for node in nodes:
            out.append(self._transclude(node) if node.is_template else node.text)  # expect: CPV303
        return "".join(out)

    def _transclude(self, node):
        page = self.pages.get(node.title)
        if page is None:
            log.info("no such template: %s", node.title)
            return f"[[{node.title}]]"
        self.expanded += 1
        self.expansion_depth += 1  # expect: CPV303
        if self.expansion_depth > self.depth_limit:
            raise ExpansionError(node.title)
        text = self.expand(page.bind(node.arguments))  # expect: CPV303
        return text.strip()  # expect: CPV303
