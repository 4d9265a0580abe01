def count_rows(cursor):
    try:
        next(cursor)
    except StopIteration:
        return 0
    return 1 + count_rows(cursor)
