"""Small programs whose findings are beyond doubt."""

CLEAN = "def double(n):\n    return 2 * n\n"

NO_BASE_CASE = "def spin(n):\n    return spin(n + 1)\n"
"""CPV101 at 2:12."""

MISSED_BASE_CASE = """\
def orderings(items):
    if items == 1:
        return 1
    return items * orderings(items - 1)
"""
"""CPV102 at 4:20."""

UNCOUNTED_RETRY = """\
def fetch(get, attempt=0):
    if attempt >= 3:
        raise TimeoutError("gave up")
    try:
        return get()
    except ConnectionError:
        return fetch(get, attempt)
"""
"""CPV201 at 7:16."""

UNCHECKED_DEPTH = """\
def walk(node):
    for child in node.children:
        walk(child)
"""
"""Clean, unless CPV901 is selected."""

DROPPED = """\
def walk(node, label, depth=0):
    if depth > 9:
        raise ValueError("too deep")
    return [walk(each, "", depth + 1) for each in node.left] + [walk(each, "") for each in node.right]
"""
"""CPV202 at 4:65, whose fix gives `MENDED`."""
MENDED = DROPPED.replace('walk(each, "")', 'walk(each, "", depth + 1)')
