def peel(layers, log):
    if layers <= 0:
        return
    layers -= 1
    assert layers > 0, "ran out of layers"  # expect: CPV301
    log(layers)
    peel(layers, log)
