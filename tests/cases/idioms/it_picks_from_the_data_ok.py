def drop_blanks(rows):
    place = 0
    while place < 3:
        if rows[place]:
            break
        del rows[place]


# spared: it_picks_from_the_data
