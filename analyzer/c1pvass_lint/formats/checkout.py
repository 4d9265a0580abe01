"""Paths as code hosts want them: relative to the top of the checkout, with forward slashes."""

import os

from c1pvass_lint.project.paths import ancestors, below


def checkout_folder(variable: str) -> str:
    """The folder that a CI system names in an environment variable, or else the working folder."""
    return os.path.abspath(os.environ.get(variable) or os.curdir)


def path_in(checkout: str, path: str) -> str:
    """A path outside the checkout stays absolute. Either may have been reached through a symbolic link."""
    path = os.path.abspath(path)
    return (below(path, checkout) or _below_through_links(path, checkout) or path).replace(os.sep, "/")


def _below_through_links(path: str, checkout: str) -> str | None:
    """Links are resolved only as far as the checkout: within it, the host knows a file by the link's name."""
    real = os.path.realpath(checkout)
    for folder in reversed(list(ancestors(os.path.dirname(path)))):
        if (start := below(os.path.realpath(folder), real)) is not None:
            return os.path.join(start, os.path.relpath(path, folder))
    return None
