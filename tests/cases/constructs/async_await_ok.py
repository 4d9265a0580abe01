import asyncio


async def read_sensor(bus, address, attempt=0):
    async with bus.lock:
        reading = await bus.read(address)
    if reading is not None:
        return reading
    if attempt < 5:
        await asyncio.sleep(0.1)
        return await read_sensor(bus, address, attempt + 1)
    raise OSError("the sensor does not answer")
