"""What a code host knows a finding by from one commit to the next. Neither kind holds a line number."""

import hashlib
import json
import struct
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from c1pvass_lint.formats import Results
from c1pvass_lint.formats.checkout import path_in

_WINDOW = 100
_BASE = 37
_END_OF_FILE = "\uffff"


def fingerprints(results: Results, checkout: str) -> Iterator[str]:
    """One for each finding. The message is left out, since it may quote a line number.

    GitLab drops duplicates, so findings that are otherwise alike are numbered.
    """
    seen = Counter[str]()
    for finding in results.findings:
        span = finding.span
        code_there = (results.line(span, span.line) or "").strip()
        identity = json.dumps([path_in(checkout, span.path), finding.code, finding.function, code_there])
        seen[identity] += 1
        yield hashlib.sha256(f"{identity}{seen[identity]}".encode()).hexdigest()


def line_hashes(results: Results) -> Iterator[str | None]:
    """For each finding, GitHub's `primaryLocationLineHash`, where it has a line in a readable file.

    GitHub reads no other fingerprint, and its upload action warns of a value that is not the one it computes.
    """
    windows: dict[str, list[bytes]] = {}
    for span in (finding.span for finding in results.findings):
        if span.cell is not None or results.line(span, span.line) is None:
            yield None
            continue
        if span.path not in windows:
            windows = {span.path: _windows(results.lines_of(span))}
        so_far = windows[span.path][: span.line]
        value = 0
        for unit in struct.unpack(f"<{_WINDOW}H", so_far[-1]):
            value = (value * _BASE + unit) % 2**64
        yield f"{value:x}:{so_far.count(so_far[-1])}"


def _windows(lines: Sequence[str]) -> list[bytes]:
    """From the start of each line, the next hundred UTF-16 units that are not spaces or tabs."""
    dense = [f"{line}\n".replace(" ", "").replace("\t", "") for line in lines]
    encoded = [text.encode("utf-16-le", "surrogatepass") for text in (*dense, _END_OF_FILE + "\0" * _WINDOW)]
    whole = b"".join(encoded)
    return [whole[start : start + 2 * _WINDOW] for start in accumulate(map(len, encoded[:-2]), initial=0)]
