"""Message catalogue helpers."""

import logging

log = logging.getLogger(__name__)

CATALOGS = {"en": {}}


def translate(key, locale="en"):
    """Return the text for key in the given locale."""
    if "_" in locale:
        locale = locale.partition("_")[0]
    return lookup(key, locale)  # expect: CPV101


def lookup(key, locale):
    catalog = CATALOGS.get(locale, CATALOGS["en"])
    if key not in catalog:
        log.warning("no %s text for %r", locale, key)
    return catalog.get(key, translate(key))  # expect: CPV101
