def paginate(lines, room=50):
    """`room` is what is left of the current page. Later pages are whole."""
    if len(lines) <= room:
        return [lines]
    return [lines[:room]] + paginate(lines[room:])


assert [len(page) for page in paginate(list(range(100)), room=10)] == [10, 50, 40]
