def _stripes(row, paint):
    if row >= 12:
        return
    if row == 7:  # expect: CPV401
        paint("divider")
    paint(row)
    _stripes(row + 2, paint)


def paint_flag(paint):
    _stripes(0, paint)
