def koch(pen, length, order):
    if order == 0:
        pen.forward(length)
        return
    for angle in (60, -120, 60, 0):
        koch(pen, length / 3, order - 1)
        pen.left(angle)
