def carpet(order, draw):
    draw(order)
    for _ in range(order):
        carpet(order - 1, draw)
