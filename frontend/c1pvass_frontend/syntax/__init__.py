"""From source text to syntax trees, made of the running Python's `ast` classes.

`parse_module` is cheap and sees every file. `parse_function` is exact, costs an import of
libcst, and sees only the functions that there is something to say about.
"""

from c1pvass_frontend.syntax.depth import MAX_DEPTH, TooComplex, check_depth
from c1pvass_frontend.syntax.function import parse_function
from c1pvass_frontend.syntax.module import parse_module
from c1pvass_frontend.syntax.walk import CHILD_FIELDS, descendants

__all__ = [
    "CHILD_FIELDS",
    "MAX_DEPTH",
    "TooComplex",
    "check_depth",
    "descendants",
    "parse_function",
    "parse_module",
]
