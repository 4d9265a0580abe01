def words(length):
    if length == 1:
        return ["a", "b"]
    return [word + letter for word in words(length - 1) for letter in "ab"]  # expect: CPV102
