PAGE = 25
FIRST = 0


def page_offsets(offset):
    if offset == FIRST:
        return [FIRST]
    return page_offsets(offset - PAGE) + [offset]  # expect: CPV102
