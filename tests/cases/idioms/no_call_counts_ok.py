def outline(node, width=20, widest=80):
    if width > widest:
        return
    print(node.title[:width])
    for child in node.children:
        outline(child, width)


# spared: no_call_counts
