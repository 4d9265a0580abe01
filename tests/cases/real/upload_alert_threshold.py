"""Uploading build artefacts."""

import logging

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
ALERT_AFTER = 5


def upload(store, artefact, pager, attempt=0):
    if attempt >= MAX_ATTEMPTS:
        return None
    if attempt > ALERT_AFTER:  # expect: CPV401
        pager.notify(f"{artefact.name} keeps failing to upload")
    try:
        return store.put(artefact.name, artefact.read())
    except TimeoutError:
        logger.warning("upload of %s timed out", artefact.name)
        return upload(store, artefact, pager, attempt + 1)
