"""Keeps the linted project off `sys.path`, where its `token.py` or `yaml.py` would run in place of ours.

This module is loaded while the project is still there, so it imports only what Python itself starts with.
"""

import os
import sys


def trusted_import_path() -> list[str]:
    """`sys.path` without the working folder, which `python -m` and `PYTHONPATH=.` put first."""
    try:
        here = os.path.realpath(os.getcwd())
    except OSError:
        return [entry for entry in sys.path if os.path.isabs(entry)]
    if here == os.path.realpath(os.path.dirname(os.__file__)):
        return list(sys.path)
    others = [entry for entry in sys.path if os.path.realpath(entry) != here]
    installed_here = here == os.path.realpath(os.path.dirname(os.path.dirname(__file__)))
    return [*others, here] if installed_here or os.path.basename(here) == "site-packages" else others
