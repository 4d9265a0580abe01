"""How the command ends."""

from enum import IntEnum


class Status(IntEnum):
    CLEAN = 0
    FINDINGS = 1
    ERROR = 2
    INTERRUPTED = 130


class CommandError(Exception):
    """The command cannot do what was asked. The message is for the user."""
