"""Mirroring a remote directory."""

import logging
from pathlib import Path

log = logging.getLogger(__name__)

MAX_DEPTH = 12


def mirror(ftp, remote: str, local: Path, depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        log.warning("not descending into %s", remote)
        return
    local.mkdir(exist_ok=True)
    for name, facts in ftp.mlsd(remote):
        if facts["type"] == "dir":
            depth = depth + 1  # expect: CPV303
            mirror(ftp, f"{remote}/{name}", local / name, depth)  # expect: CPV303
        elif facts["type"] == "file":
            ftp.save(f"{remote}/{name}", local / name)
