"""Property list writer."""

from typing import Final

MAX_NESTING: Final = 100


def write_value(value, out, nesting: int = 0) -> None:
    if nesting >= MAX_NESTING:
        raise ValueError("property list is nested too deeply")
    if isinstance(value, list):
        out.write("<array>")
        for member in value:
            write_value(member, out, nesting + 1)
        out.write("</array>")
    else:
        out.write(f"<string>{value}</string>")
