"""Text extraction that enters form objects."""

import logging

log = logging.getLogger(__name__)


class LimitReached(Exception):
    pass


class Page:
    def __init__(self, resources, content):
        self.resources = resources
        self.content = content

    def extract_text(self, upright_only=False):
        return self._extract(self.content, upright_only)

    def extract_form_text(self, form, upright_only=False, nesting=0):
        return self._extract(form.stream(), upright_only)  # expect: CPV201|CPV202|CPV203

    def _extract(self, stream, upright_only, nesting=0):
        if nesting > 20:
            raise LimitReached("forms nest too deeply")
        parts = []
        for operands, op in stream:
            if op == b"Tj":
                if not upright_only or operands[0].upright:
                    parts.append(operands[0].text)
            elif op == b"Do":
                try:
                    form = self.resources[operands[0]]
                except KeyError:
                    log.warning("missing XObject %s", operands[0])
                    continue
                parts.append(self.extract_form_text(form, upright_only, nesting + 1))  # expect: CPV201|CPV202
        return "".join(parts)
