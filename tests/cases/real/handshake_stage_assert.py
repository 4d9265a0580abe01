"""Multi-round authentication handshake."""

import logging

log = logging.getLogger(__name__)

ROUNDS = 3


class Handshake:
    def __init__(self, channel, mechanism):
        self.channel = channel
        self.mechanism = mechanism
        self.transcript = []

    async def run(self):
        await self.channel.send(self.mechanism.name)
        return await self._round(b"", 0)

    async def _round(self, challenge, number):
        if number > ROUNDS:
            assert number == ROUNDS, "handshake out of step"  # expect: CPV301
            return self.mechanism.session_key(self.transcript)
        response = self.mechanism.step(challenge)
        self.transcript.append(response)
        log.debug("round %d: %d bytes", number, len(response))
        await self.channel.send(response)
        return await self._round(await self.channel.receive(), number + 1)

    async def abort(self):
        self.transcript.clear()
        await self.channel.send(b"*")
