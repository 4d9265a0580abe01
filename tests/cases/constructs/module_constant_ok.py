PAGE = 25
FIRST = 0


def page_offsets(offset):
    if offset < FIRST + PAGE:
        return [FIRST]
    return page_offsets(offset - PAGE) + [offset]
