def collect_links(page, found, depth=0):
    if depth > 3:
        return found
    found.append(page.name)
    for link in page.children:
        collect_links(link, found, depth + 1)
    return found
