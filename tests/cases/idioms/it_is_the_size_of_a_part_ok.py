def paginate(lines, room=40):
    if len(lines) <= room:
        return [lines]
    first, lines = lines[:room], lines[room:]
    return [first, *paginate(lines)]


# spared: it_is_the_size_of_a_part
