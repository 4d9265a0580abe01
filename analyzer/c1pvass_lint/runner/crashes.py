"""Bugs in the linter itself, as the user gets to see them."""

import os


def describe_crash(error: BaseException) -> str:
    """One line that is enough for a bug report."""
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    return f"internal error: {cause} (in {os.path.basename(frame.filename)}, line {frame.lineno})"
