"""A linter for recursion that an integer steers: base cases, depth limits and retry counters.

    >>> from c1pvass_lint import lint_source
    >>> [finding.code for finding in lint_source("def f(n): return f(n - 1)")]
    ['CPV101']

The names in `__all__` are the whole public API.
"""

# `python -m c1pvass_lint` runs this file while the linted project is still first on `sys.path`. So it
# imports nothing from outside the package, not even `typing`, and the API is loaded on first use.
from c1pvass_lint._version import __version__

__all__ = [
    "AnalysisError",
    "Evidence",
    "Finding",
    "Note",
    "SettingsError",
    "Span",
    "__version__",
    "lint_path",
    "lint_source",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from c1pvass_lint._api import (
        AnalysisError,
        Evidence,
        Finding,
        Note,
        SettingsError,
        Span,
        lint_path,
        lint_source,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from c1pvass_lint import _api

        return getattr(_api, name)

    def __dir__() -> list[str]:
        return __all__
