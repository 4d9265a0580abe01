def heartbeat(loop, beat=0):
    print("beat", beat)
    loop.call_later(5, heartbeat, loop, beat + 1)
