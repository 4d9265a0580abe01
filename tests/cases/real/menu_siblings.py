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
        level += 1  # expect: CPV303
        children = build_menu(page.children, user, level, max_level)  # expect: CPV303
        entries.append({"title": page.title, "children": children})
    return entries
