"""Running commands on build hosts."""

import logging

logger = logging.getLogger(__name__)


def run_remote(host, command, attempt=1, max_attempts=3, sudo=False):
    line = f"sudo {command}" if sudo else command
    try:
        return host.execute(line)
    except EOFError as exc:
        if attempt >= max_attempts:
            raise RuntimeError(f"{host.name} keeps hanging up") from exc
        logger.warning("attempt %d/%d failed", attempt, max_attempts)
        host.reconnect()
        return run_remote(host, command, attempt=attempt + 1, sudo=sudo)  # expect: CPV202
