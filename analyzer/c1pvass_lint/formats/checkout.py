"""Paths as code hosts want them: relative to the top of the checkout, with forward slashes."""

import os

from c1pvass_lint.project.paths import shortened


def checkout_folder(variable: str) -> str:
    """The folder that a CI system names in an environment variable, or else the working folder."""
    return os.path.abspath(os.environ.get(variable) or os.curdir)


def path_in(checkout: str, path: str) -> str:
    """A path outside the checkout stays absolute."""
    return shortened(path, checkout).replace(os.sep, "/")
