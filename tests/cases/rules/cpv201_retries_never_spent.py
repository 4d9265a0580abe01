import logging
import time

log = logging.getLogger(__name__)


def post_event(session, url, event, retries=4):
    response = session.post(url, json=event)
    if response.status_code == 429 and retries > 0:
        log.warning("throttled, %d retries left", retries)
        time.sleep(1)
        return post_event(session, url, event, retries=retries)  # expect: CPV201
    return response
