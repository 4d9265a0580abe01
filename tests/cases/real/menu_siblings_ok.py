"""Navigation menus."""

import logging

log = logging.getLogger(__name__)


def build_menu(pages, user, level=0, max_level=3):
    """Nested menu entries that user may see."""
    if level >= max_level:
        return []
    log.debug("building menu level %d", level)
    entries = []
    for page in pages:
        if page.hidden or not user.can_view(page):
            continue
        children = build_menu(page.children, user, level + 1, max_level)
        entries.append({"title": page.title, "children": children})
    return entries
