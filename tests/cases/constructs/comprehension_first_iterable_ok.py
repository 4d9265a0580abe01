def words(length):
    if length == 0:
        return [""]
    return [word + letter for word in words(length - 1) for letter in "ab"]
