"""Waiting for a report export."""

import logging
import time

log = logging.getLogger(__name__)


class ExportTimeout(Exception):
    pass


def wait_for_export(api, export_id, polls=0):
    status = api.status(export_id)
    if status["state"] == "done":
        return status["url"]
    if polls >= 30:
        raise ExportTimeout(f"export {export_id} is still {status['state']}")
    log.debug("export %s not ready", export_id)
    time.sleep(2)
    return wait_for_export(api, export_id, polls + 1)
