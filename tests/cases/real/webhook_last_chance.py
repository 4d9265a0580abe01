"""Webhook delivery with a warning before the last try."""

import asyncio
import json
import logging

log = logging.getLogger(__name__)


class Webhooks:
    def __init__(self, http, alerts):
        self.http = http
        self.alerts = alerts

    async def broadcast(self, hooks, event):
        body = json.dumps(event)
        return [await self._deliver(hook, body) for hook in hooks if hook.active]

    async def _deliver(self, hook, body, tries_left=5):
        if tries_left <= 0:
            hook.active = False
            return False
        if tries_left == 0:  # expect: CPV401
            await self.alerts.notify(hook.owner, "one more failure disables this hook")
        try:
            status = await self.http.post(hook.url, body)
        except OSError as exc:
            log.info("%s: %s", hook.url, exc)
            status = 599
        if status < 300:
            return True
        await asyncio.sleep(2)
        return await self._deliver(hook, body, tries_left - 1)
