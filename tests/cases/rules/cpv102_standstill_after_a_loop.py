def outline(book, options):
    def _pages(chapter):
        if chapter == 0:
            return []
        found = []
        for page in book.pages(chapter):
            if page.is_numbered:
                found.append(page)
        return found + _pages(chapter)  # expect: CPV102

    return _pages(options.last_chapter)
