"""Asynchronous reader for a key-value store protocol."""


class ProtocolError(Exception):
    pass


class ReplyReader:
    def __init__(self, stream):
        self.stream = stream

    async def read(self, depth=0):
        if depth > 32:
            raise ProtocolError("reply is nested too deeply")
        line = await self.stream.readline()
        if line.startswith(b"*"):
            return [await self.read(depth + 1) for _ in range(int(line[1:]))]
        if line.startswith(b"|"):
            await self._discard(2 * int(line[1:]))  # expect: CPV203
            return None
        return line[1:].rstrip()

    async def _discard(self, frames):
        for _ in range(frames):
            line = await self.stream.readline()
            if line.startswith(b"*"):
                await self._discard(int(line[1:]))  # expect: CPV203
