def zigzag(draw):
    def left(steps):
        if steps == 0:
            return
        draw("/")
        right(steps - 1)  # expect: CPV102

    def right(steps):
        draw("|")
        left(steps - 1)  # expect: CPV102

    left(9)
