import logging

log = logging.getLogger(__name__)


def count_down(seconds):
    if seconds <= 0:
        log.info("lift-off")
        return
    log.debug("%d to go", seconds)
    count_down(seconds - 1)
