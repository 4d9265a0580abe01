def count(node, want):
    found = 0
    if node["match"]:
        found += 1
    if found < want:
        for child in node["children"]:
            found += count(child, want)
    return found


# spared: it_is_a_threshold
