"""Documentation spider."""


class Spider:
    def __init__(self, client, max_depth=4):
        self.client = client
        self.max_depth = max_depth
        self.current_depth = 0
        self.pages = {}

    async def visit(self, url):
        if self.current_depth >= self.max_depth or url in self.pages:
            return
        page = await self.client.get(url)
        self.pages[url] = page.title
        self.current_depth += 1
        for link in page.links:
            await self.visit(link)
        self.current_depth -= 1
