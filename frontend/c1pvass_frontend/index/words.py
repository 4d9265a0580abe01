"""Which of a project's files hold a word. One that does not cannot mention a name, so need not be parsed."""

import os
import string
from collections.abc import Collection, Iterator

_MOST_BYTES = 2_000_000
"""A larger file is generated data."""
_WORD_BYTES = (string.ascii_letters + string.digits + "_").encode() + bytes(range(128, 256))
_ONLY_WORDS = bytes(byte if byte in _WORD_BYTES else ord(" ") for byte in range(256))


class Words:
    def __init__(self, root: str, is_package: bool) -> None:
        self.paths = sorted(_python_files(root, is_package))
        self._holders: dict[bytes, list[int]] = {}
        self.size = 0
        for number, path in enumerate(self.paths):
            content = _content(path)
            self.size += len(content)
            for word in set(content.translate(_ONLY_WORDS).split()):
                self._holders.setdefault(word, []).append(number)

    def holding(self, words: Collection[str]) -> list[str]:
        """The files that hold the rarest words come first."""
        holders = sorted((self._holders.get(word.encode(), []) for word in sorted(words)), key=len)
        return [self.paths[number] for number in dict.fromkeys(each for some in holders for each in some)]


def _python_files(root: str, is_package: bool) -> Iterator[str]:
    """All that lie below a package, or directly in a plain folder."""
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [each for each in subfolders if is_package and each.isidentifier()]
        yield from (os.path.join(folder, name) for name in names if name.endswith(".py"))


def _content(path: str) -> bytes:
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > _MOST_BYTES:
            return b""
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return b""
