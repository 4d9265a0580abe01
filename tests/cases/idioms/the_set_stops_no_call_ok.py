def collect(node, found):
    for child in node:
        inner = {}
        if child.tag in found:
            print("again:", child.tag)
        else:
            found[child.tag] = inner
        collect(child, inner)


# spared: the_set_stops_no_call
