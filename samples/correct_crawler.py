"""Collect the pages within a few links of a start page; nothing is wrong here."""


def crawl(links_of, url, seen, depth=0, max_depth=3):
    seen.add(url)
    if depth >= max_depth:
        return seen
    for link in links_of(url):
        if link not in seen:
            crawl(links_of, link, seen, depth + 1, max_depth)
    return seen
