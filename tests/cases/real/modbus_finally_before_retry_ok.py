"""Register reads on a noisy serial bus."""

import logging
import os
import struct

log = logging.getLogger(__name__)


class CrcError(Exception):
    pass


class Inverter:
    def __init__(self, port, unit=1):
        self.port = port
        self.unit = unit
        self._resends = 0
        self._max_resends = int(os.environ.get("MODBUS_RESENDS", "3"))

    def power(self):
        return struct.unpack(">H", self.read(0x0C, 1))[0]

    def read(self, address, count):
        if self._resends > self._max_resends:
            self._resends = 0
            raise TimeoutError(f"unit {self.unit} is not answering")
        self._resends += 1
        try:
            frame = self.port.exchange(self.unit, address, count)
            self._resends = 0
            return frame.payload
        except CrcError:
            log.debug("bad CRC at %#x", address)
        finally:
            self.port.flush()
        return self.read(address, count)
