"""Directory client that expands nested groups."""

import logging

log = logging.getLogger(__name__)


class Directory:
    def __init__(self, graph, tenant):
        self.graph = graph
        self.tenant = tenant

    async def emails(self, group):
        return sorted({user.mail async for user in self.members(group)})

    async def members(self, group, depth_left=5, **query):
        log.debug("expanding %s in %s", group, self.tenant)
        page = await self.graph.members(self.tenant, group, **query)
        for member in page.value:
            if member.disabled:
                continue
            if member.kind == "user":
                yield member
                continue
            if depth_left <= 0:
                log.warning("not expanding %s", member.id)
                continue
            depth_left = depth_left - 1  # expect: CPV303
            async for user in self.members(member.id, depth_left, **query):  # expect: CPV303
                yield user
