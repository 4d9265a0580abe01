"""How the command ends."""

from enum import IntEnum


class Status(IntEnum):
    CLEAN = 0
    FINDINGS = 1
    ABANDONED = 1
    """What the language server protocol asks for if the editor leaves without a shutdown."""
    ERROR = 2
    INTERRUPTED = 130


class CommandError(Exception):
    """The command cannot do what was asked. The message is for the user."""
