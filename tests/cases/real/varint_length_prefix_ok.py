"""Frame writer for a message broker."""

import logging

log = logging.getLogger(__name__)


class FrameWriter:
    def __init__(self, stream):
        self.stream = stream
        self.frames = 0

    async def publish(self, topic, payload):
        body = topic.encode() + b"\0" + payload
        self.stream.write(b"\x30" + self.length_prefix(len(body)) + body)
        self.frames += 1
        await self.stream.drain()

    async def ping(self):
        log.debug("ping after %d frames", self.frames)
        self.stream.write(b"\xc0\0")
        await self.stream.drain()

    @staticmethod
    def length_prefix(length):
        if length < 128:
            return bytes([length])
        low = length % 128
        rest = length // 128
        return bytes([low | 0x80]) + FrameWriter.length_prefix(rest)
