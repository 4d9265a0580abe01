"""Reading a flaky humidity sensor."""

import time

MAX_ATTEMPTS = 10
PAUSES = (0.1, 0.2, 0.5, 1.0, 2.0)


def read_humidity(bus, address, attempt=0):
    raw = bus.read_block(address, 5)
    if sum(raw[:4]) & 0xFF == raw[4]:
        return raw[0] + raw[1] / 10
    if attempt >= MAX_ATTEMPTS:
        raise IOError("checksum keeps failing")
    attempt += 1
    time.sleep(PAUSES[min(attempt, 4)])
    return read_humidity(bus, address, attempt)
