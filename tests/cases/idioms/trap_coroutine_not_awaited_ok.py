async def tick(spawn, count=0):
    print("tick", count)
    spawn(tick(spawn, count + 1))
