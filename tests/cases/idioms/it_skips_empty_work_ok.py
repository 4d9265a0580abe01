def apply(node, rules):
    if len(rules) < 1:
        return
    for child in node.children:
        apply(child, rules)


# spared: it_skips_empty_work
