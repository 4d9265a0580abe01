"""Replaces a user's file, so that a failure at any moment leaves either the old content or the new."""

import os
import shutil
import tempfile
from contextlib import suppress


class NotSaved(Exception):
    """The file was left as it is. The message says why, for the user."""


def replace_content(path: str, old: bytes, new: bytes) -> None:
    """The file keeps its mode, and a link to it stays a link."""
    real = os.path.realpath(path)
    if not os.access(real, os.W_OK):
        raise NotSaved(f"{path}: cannot write the file: it is read-only")
    try:
        with tempfile.TemporaryDirectory(prefix=".c1pvass-", dir=os.path.dirname(real)) as folder:
            draft = os.path.join(folder, "draft")
            with open(draft, "wb") as file:
                file.write(new)
                file.flush()
                os.fsync(file.fileno())
            _copy_ownership(real, draft)
            with open(real, "rb") as current:
                if current.read() != old:
                    raise NotSaved(f"{path}: the file changed while it was checked, so it was left alone")
            os.replace(draft, real)
    except OSError as error:
        raise NotSaved(f"{path}: cannot write the file: {error.strerror}") from None


def _copy_ownership(original: str, draft: str) -> None:
    """Only root may give a file away, and only root needs to: in a container, on a user's checkout."""
    if hasattr(os, "chown"):
        status = os.stat(original)
        with suppress(OSError):
            os.chown(draft, status.st_uid, status.st_gid)
    shutil.copymode(original, draft)
