def ruler(length, numbered=True):
    if numbered:
        print("length", length)
        return ruler(length, numbered=True)  # expect: CPV102
    return "" if length <= 0 else "-" + ruler(length - 1, False)
