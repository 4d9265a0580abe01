"""Listing what a package depends on."""

import logging
from typing import Iterator, Optional

log = logging.getLogger(__name__)


def requirements(index, package, depth=0, limit: Optional[int] = None) -> Iterator[tuple]:
    """Yield (depth, name) pairs; None means no limit."""
    if limit is not None and depth > limit:
        return
    yield depth, package.name
    for spec in package.requires:
        if spec.optional:
            log.debug("skipping extra %s", spec.name)
            continue
        child = index.best_match(spec)
        yield from requirements(index, child, depth=depth + 1, limit=limit)
