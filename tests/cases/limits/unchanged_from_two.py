def headings(section, rank=2):
    if rank >= 7:
        return
    print(section.title)
    for child in section.children:
        headings(child, rank)  # expect: CPV201
