def crawl(page, depth=0):
    if depth > 3:
        return 1
    total = 1
    for link in page.children:
        arguments = (link, depth + 1)
        total += crawl(*arguments)
    return total
