"""Asynchronous template renderer."""

import dataclasses
import logging

log = logging.getLogger(__name__)


class TemplateError(Exception):
    pass


@dataclasses.dataclass
class Renderer:
    loader: object
    include_limit: int = 30

    async def render(self, name, scope, includes=0):
        if includes > self.include_limit:
            raise TemplateError("maximum include depth reached")
        template = await self.loader.get(name)
        return await self._body(template, scope, includes)

    async def _body(self, template, scope, level):
        out = []
        for node in template.nodes:
            if node.tag == "include":
                out.append(await self.render(node.name, scope, level + 1))
            elif node.tag == "snippet":
                out.append(await self.render(node.name, scope, level + 1))
            else:
                out.append(node.text.format_map(scope))
        return "".join(out)

    async def render_page(self, name, **scope):
        log.info("rendering %s", name)
        return (await self.render(name, scope)).encode()
