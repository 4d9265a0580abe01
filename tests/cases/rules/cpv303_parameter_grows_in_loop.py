def collect_links(page, found, depth=0):
    if depth > 3:
        return found
    found.append(page.name)
    for link in page.children:
        depth += 1  # expect: CPV303
        collect_links(link, found, depth)  # expect: CPV303
    return found
