def paint_stripes(paint):
    row = 0
    while row != 7:  # expect: CPV501
        paint(row)
        row += 2
