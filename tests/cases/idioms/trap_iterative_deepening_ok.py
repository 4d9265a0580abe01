def _reaches(node, goal, depth):
    if node.name == goal:
        return True
    return depth > 0 and any(_reaches(child, goal, depth - 1) for child in node.children)


def distance(root, goal):
    depth = 0
    while depth < 20:
        if _reaches(root, goal, depth):
            return depth
        depth += 1
    return None
