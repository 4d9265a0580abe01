def prune(tree, depth=0):
    return {key: prune(branch, depth) for key, branch in tree.items() if depth < 3}  # expect: CPV201
