def pad_to_column(column):
    if column >= 80:
        return ""
    return " " + pad_to_column(column + 1)
