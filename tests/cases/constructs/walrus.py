def verses(bottles):
    if (left := bottles - 1) == 0:
        return ["no more bottles"]
    return [f"{left} bottles"] + verses(left)  # expect: CPV102
