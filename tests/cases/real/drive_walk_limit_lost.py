"""Remote drive listing with an optional depth limit."""

import logging

log = logging.getLogger(__name__)


class Drive:
    FOLDER = "application/x-folder"

    def __init__(self, service):
        self.service = service

    async def _children(self, folder_id):
        token = None
        while True:
            page = await self.service.list(folder_id, token)
            for entry in page["files"]:
                yield entry
            token = page.get("next")
            if not token:
                return

    async def walk(self, folder_id, *, trashed=False, max_depth=None, _depth=0):
        if max_depth is not None and _depth >= max_depth:
            log.debug("not entering %s", folder_id)
            return
        async for entry in self._children(folder_id):
            if entry.get("trashed") and not trashed:
                continue
            yield entry
            if entry["mime"] == self.FOLDER:
                async for sub in self.walk(entry["id"], trashed=trashed, _depth=_depth + 1):  # expect: CPV201|CPV202
                    yield sub
