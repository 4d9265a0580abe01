"""Table of contents renderer."""

import logging

log = logging.getLogger(__name__)


class TocRenderer:
    def __init__(self, slugify):
        self.slugify = slugify
        self.out = []

    def render(self, document):
        for section in document.sections:
            self._section(section, 1)
        return "\n".join(self.out)

    def _section(self, section, level):
        if level > 6:
            log.debug("leaving out %s", section.title)
            return
        if level >= 2:
            style = "minor"
        elif level >= 4:  # expect: CPV401
            style = "tiny"
        else:
            style = "major"
        anchor = self.slugify(section.title)
        self.out.append(f'<li class="{style}"><a href="#{anchor}">{section.title}</a>')
        for child in section.children:
            self._section(child, level + 1)
