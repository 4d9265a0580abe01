def peel(layers, log):
    if layers <= 0:
        return
    layers -= 1
    assert layers >= 0, "ran out of layers"
    log(layers)
    peel(layers, log)
