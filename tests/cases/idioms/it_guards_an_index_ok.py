def padded(rows, emit):
    count = len(rows)
    for place in range(count):
        if place < count:
            emit(rows[place])
        else:
            emit(None)


# spared: it_guards_an_index
