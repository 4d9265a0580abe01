def read_all(stream, depth=0):
    while stream.has_more():
        depth += 1
        if depth > 100:
            raise OverflowError("too deep")
        stream.next_message().parse(stream, depth)
        depth -= 1


# spared: each_round_puts_it_back
