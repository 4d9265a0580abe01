def branch(pen, length):
    if length < 2.5:
        return
    pen.forward(length)
    branch(pen, length * 0.7)
    branch(pen, length / 2)
