def regroup(rows):
    rows = [rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]]
    rows = [rows[5], rows[4], rows[3], rows[2], rows[1], rows[0]]
    return rows[0](), rows[1].get(0)()
