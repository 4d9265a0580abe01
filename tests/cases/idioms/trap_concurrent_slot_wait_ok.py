import asyncio


class Pool:
    def __init__(self):
        self.active = 0

    async def get(self):
        if self.active >= 3:
            await asyncio.sleep(0.001)
            return await self.get()
        self.active += 1
        await asyncio.sleep(0.001)
        self.active -= 1


async def main():
    p = Pool()
    await asyncio.gather(*[p.get() for _ in range(9)])


asyncio.run(main())
