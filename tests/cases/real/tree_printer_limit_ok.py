"""Directory tree printer."""

from pathlib import Path


def print_tree(path: Path, prefix: str = "", level: int = 0, max_level: int = 3) -> None:
    """Print path the way tree(1) does."""
    if level >= max_level:
        return
    entries = sorted(path.iterdir())
    for entry in entries:
        if entry.name.startswith("."):
            continue
        last = entry is entries[-1]
        print(prefix + ("`-- " if last else "|-- ") + entry.name)
        if entry.is_dir():
            print_tree(entry, prefix + ("    " if last else "|   "), level + 1, max_level)
