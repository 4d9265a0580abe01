"""`--diff`: a patch in the file's own bytes, so that it applies whatever the encoding and the line ends."""

import io
import os
from collections.abc import Iterator
from difflib import diff_bytes, unified_diff


def patch(path: str, old: bytes, new: bytes) -> bytes:
    return b"".join(_lines(_quoted(os.fsencode(path.replace(os.sep, "/").removeprefix("./"))), old, new))


def _lines(name: bytes, old: bytes, new: bytes) -> Iterator[bytes]:
    # To `patch` and to git, only "\n" ends a line.
    for line in diff_bytes(
        unified_diff, io.BytesIO(old).readlines(), io.BytesIO(new).readlines(), name, name
    ):
        yield line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"


def _quoted(name: bytes) -> bytes:
    """As git writes a name that could be misread."""
    spelt = b"".join(b"\\%03o" % byte if byte < 32 or byte in b'"\\\x7f' else b"%c" % byte for byte in name)
    return name if spelt == name and b" " not in name else b'"%b"' % spelt
