from typing import NoReturn


def _give_up(reason) -> NoReturn:
    raise ConnectionError(reason)


def reconnect(link, attempt=0):
    if link.open():
        return link
    if attempt > 4:
        _give_up("no carrier")
    return reconnect(link, attempt + 1)
