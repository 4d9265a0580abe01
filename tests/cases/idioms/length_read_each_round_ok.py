def drain(broker):
    waiting = 1
    while waiting > 0:
        waiting = len(broker.orders.queue)
