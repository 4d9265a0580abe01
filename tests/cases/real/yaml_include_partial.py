"""Configuration loader with include directives."""

import dataclasses
import functools
import logging
import os

log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True)
class LoaderOptions:
    max_includes: int = 10
    strict: bool = True


def load_config(path, reader, options=LoaderOptions()):
    def load(name, generation):
        if generation > options.max_includes:  # expect: CPV201
            raise ValueError(f"{name}: includes nest too deeply")
        document = reader(name)
        include = functools.partial(load, generation=1)  # expect: CPV201
        merged = {}
        for other in document.pop("include", []):
            try:
                merged.update(include(os.path.join(os.path.dirname(name), other)))  # expect: CPV201
            except FileNotFoundError:
                if options.strict:
                    raise
                log.warning("%s: skipping missing %s", name, other)
        merged.update(document)
        return merged
    return load(path, 0)
