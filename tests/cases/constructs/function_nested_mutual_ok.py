def zigzag(draw):
    def left(steps):
        if steps == 0:
            return
        draw("/")
        right(steps - 1)

    def right(steps):
        draw("|")
        left(steps - 1)

    left(10)
