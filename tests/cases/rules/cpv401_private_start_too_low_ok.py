def _draw_branch(pen, order):
    if order == 0:
        return
    if order > 6:
        pen.thicken()
    pen.forward(order * 10)
    _draw_branch(pen, order - 1)
    _draw_branch(pen, order - 1)


def draw_tree(pen):
    _draw_branch(pen, 8)
