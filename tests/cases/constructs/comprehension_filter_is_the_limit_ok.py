def prune(tree, depth=0):
    return {key: prune(branch, depth + 1) for key, branch in tree.items() if depth < 3}
