"""Query depth validation for a GraphQL server."""

import logging

log = logging.getLogger(__name__)


def depth_rule(max_depth, ignore=()):
    def validate(document, report):
        fragments = {f.name: f for f in document.fragments}

        def measure(node, operation, so_far=0):
            if so_far > max_depth:
                report(f"{operation} exceeds depth {max_depth}")
                return
            if node.kind == "field":
                if node.name.startswith("__") or node.name in ignore:
                    return
                for child in node.selections:
                    measure(child, operation, so_far + 1)
            elif node.kind == "spread":
                target = fragments.get(node.name)
                if target is None:
                    log.info("unknown fragment %s", node.name)
                    return
                for child in target.selections:
                    measure(child, operation)  # expect: CPV201|CPV202
        for op in document.operations:
            for selection in op.selections:
                measure(selection, op.name)
    return validate
