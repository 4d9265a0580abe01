def simplify(term, fuel=200):
    assert fuel > 0, "rewriting does not converge"
    if term.kind == "leaf":
        return term
    return simplify(term.children[0], fuel - 1)
