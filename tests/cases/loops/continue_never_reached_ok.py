def pairs(emit):
    count = 0
    while count != 4:
        if count == 1:
            continue
        emit(count)
        count += 2


def wait(is_done, steps):
    count = 0
    while count <= 3:
        if count == 1:
            continue
        if is_done():
            count += 2
