"""Markup sanitiser with a scope manager."""

import contextlib
import logging

log = logging.getLogger(__name__)


class Sanitizer:
    def __init__(self, allowed, max_nesting=100):
        self.allowed = allowed
        self.max_nesting = max_nesting
        self.nesting = 0
        self.open_tags = []

    @contextlib.contextmanager
    def _inside(self, tag):
        if self.nesting >= self.max_nesting:
            raise ValueError("markup nests too deeply")
        self.nesting += 1  # expect: CPV303
        self.open_tags.append(tag)
        try:
            yield  # expect: CPV303
        finally:
            self.open_tags.pop()  # expect: CPV303

    def clean(self, element):
        if element.tag not in self.allowed:
            log.info("dropping <%s> in %s", element.tag, "/".join(self.open_tags))
            return ""
        with self._inside(element.tag):  # expect: CPV303
            body = "".join([self.clean(child) for child in element])  # expect: CPV303
        return f"<{element.tag}>{element.text}{body}</{element.tag}>"  # expect: CPV303
