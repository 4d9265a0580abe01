def pairs(emit):
    count = 0
    while count != 4:
        if count == 1:
            continue
        emit(count)
        count += 2
