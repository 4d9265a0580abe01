def paint_stripes(paint):
    row = 0
    while row != 8:
        paint(row)
        row += 2
