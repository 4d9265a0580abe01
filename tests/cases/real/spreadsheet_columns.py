"""Cell references for the spreadsheet export."""

LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def column_name(index: int) -> str:
    """0 is A, 25 is Z, 26 is AA."""
    if index < 0:
        return ""
    return column_name(index // 26) + LETTERS[index % 26]  # expect: CPV102


def cell_name(row: int, column: int, absolute: bool = False) -> str:
    mark = "$" if absolute else ""
    return f"{mark}{column_name(column)}{mark}{row + 1}"


def range_name(first, last):
    return ":".join(cell_name(*corner) for corner in (first, last))
