"""A program of two files is one text, in which the statement `'other.py'` opens the second.

Each file keeps the line numbers of that text, so a line names a function whichever file it is in.
"""

MAIN, OTHER = "program", "other"
DIVIDER = f"'{OTHER}.py'"


def split(source):
    """Each module's text, by name."""
    first, divider, second = source.partition(f"\n{DIVIDER}\n")
    if not divider:
        return {MAIN: source}
    return {MAIN: first + "\n", OTHER: "\n" * (first.count("\n") + 2) + second}
