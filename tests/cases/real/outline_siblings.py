"""Bookmark reader for PDF outlines."""

import logging

log = logging.getLogger(__name__)


class OutlineReader:
    def __init__(self, document, max_depth=32):
        self.document = document
        self.max_depth = max_depth

    def bookmarks(self):
        root = self.document.catalog.get("/Outlines")
        return self._read(root) if root else []

    def _destination(self, item):
        try:
            return self.document.page_number(item["/Dest"])
        except KeyError:
            log.warning("bookmark without a destination")
            return None

    def _read(self, parent, depth=0):
        if depth > self.max_depth:
            raise ValueError("outline nests too deeply")
        found = []
        for item in self.document.siblings(parent["/First"]):
            entry = {"title": item["/Title"], "page": self._destination(item)}
            if "/First" in item:
                depth += 1  # expect: CPV303
                entry["children"] = self._read(item, depth)  # expect: CPV303
            found.append(entry)
        return found
