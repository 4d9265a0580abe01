"""Fractal outlines for the plotter demo."""


def koch(pen, length: float, order: int) -> None:
    """Draw one side of a snowflake."""
    if order <= 0:
        pen.forward(length)
        return
    for angle in (60, -120, 60):
        koch(pen, length / 3, order - 1)
        pen.left(angle)
    koch(pen, length / 3, order - 1)


def snowflake(pen, size, order):
    for _ in range(3):
        koch(pen, size, order)
        pen.right(120)
