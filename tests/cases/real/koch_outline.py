"""Fractal outlines for the plotter demo."""


def koch(pen, length: float, order: int) -> None:
    """Draw one side of a snowflake."""
    if order <= 0:
        pen.forward(length)
    for angle in (60, -120, 60):
        koch(pen, length / 3, order - 1)  # expect: CPV101|CPV102|CPV304
        pen.left(angle)
    koch(pen, length / 3, order - 1)  # expect: CPV101|CPV102|CPV304


def snowflake(pen, size, order):
    for _ in range(3):
        koch(pen, size, order)
        pen.right(120)
