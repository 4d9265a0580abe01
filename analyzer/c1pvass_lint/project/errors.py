"""Mistakes in the settings."""

from collections.abc import Iterable


class SettingsError(ValueError):
    """A setting, or the file that holds it, is wrong. The message says where and how."""


def unknown(what: str, word: str, known: Iterable[str], otherwise: str) -> SettingsError:
    """The error for a misspelled word: it suggests the nearest known one, or else says `otherwise`."""
    from difflib import SequenceMatcher

    def likeness(candidate: str) -> tuple[float, float, int]:
        """Codes often tie. Then prefer the same characters in another order, and a longer shared run."""
        matcher = SequenceMatcher(None, word.lower(), candidate.lower())
        return matcher.ratio(), matcher.quick_ratio(), matcher.find_longest_match().size

    nearest = max(known, key=likeness)
    advice = f"did you mean {nearest!r}?" if likeness(nearest)[0] >= 0.6 else otherwise
    return SettingsError(f"unknown {what} {word!r}; {advice}")
