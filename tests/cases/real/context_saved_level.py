"""Resolver that keeps its state in a context object."""

import dataclasses
import logging

log = logging.getLogger(__name__)


@dataclasses.dataclass
class Context:
    depth: int = 0
    max_depth: int = 50
    warnings: list = dataclasses.field(default_factory=list)


class RefResolver:
    def __init__(self, store):
        self.store = store
        self.ctx = Context()

    def resolve(self, node):
        if self.ctx.depth > self.ctx.max_depth:
            raise ValueError("document too deep")
        saved = self.ctx.depth
        self.ctx.depth = saved + 1  # expect: CPV303
        match node:
            case {"$ref": target}:
                log.debug("following %s", target)
                return self.resolve(self.store.fetch(target))  # expect: CPV303
            case dict():
                result = {key: self.resolve(value) for key, value in node.items()}
            case list():
                result = [self.resolve(value) for value in node]
            case _:
                result = node
        self.ctx.depth = saved
        return result
