class Spider:
    def __init__(self, max_depth=3):
        self.max_depth = max_depth
        self.seen = []

    def crawl(self, page, depth=0):
        self.seen.append(page.name)
        if depth >= self.max_depth:
            return
        for link in page.children:
            self.crawl(link, depth - 1)  # expect: CPV201
