"""Property list converter for the command line."""

import json
import logging
import sys

log = logging.getLogger(__name__)

sys.setrecursionlimit(12000)
NESTING_LIMIT = 2500


class Converter:
    def __init__(self):
        self.nesting = 0

    def element(self, node):
        self.nesting += 1
        try:
            if self.nesting > NESTING_LIMIT:
                raise ValueError("property list nests too deeply")
            if node.tag == "array":
                items = []
                for child in node:
                    items.append(self.element(child))
                return items
            if node.tag == "integer":
                return int(node.text)
            return node.text
        finally:
            self.nesting -= 1


def convert(root, out):
    log.info("converting <%s>", root.tag)
    json.dump(Converter().element(root), out)
