"""Dependency tree listing."""

import logging

log = logging.getLogger(__name__)


def tree_lines(index, roots, max_level=None, skip_extras=True):
    level = 0

    def describe(dist):
        return f"{'  ' * level}{dist.name}=={dist.version}"

    def walk(name):
        nonlocal level
        dist = index.find(name)
        if dist is None:
            log.warning("%s is not installed", name)
            return
        yield describe(dist)
        level += 1
        if max_level is not None and level > max_level:
            level -= 1
            return
        for requirement in dist.requires:
            if requirement.extra and skip_extras:
                continue
            yield from walk(requirement.name)
        level -= 1
    for root in sorted(roots):
        yield from walk(root)
