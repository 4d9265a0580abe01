import logging

log = logging.getLogger(__name__)


def count_down(seconds):
    if seconds <= 0:
        log.info("lift-off")
    log.debug("%d to go", seconds)
    count_down(seconds - 1)  # expect: CPV101
