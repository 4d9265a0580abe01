def step0(node, depth=0):
    if depth > 20:
        raise OverflowError("too deep")
    for child in node.children:
        step0(child, depth + 1)
    if node.body:
        step1(node.body)


def step1(node):
    return node and step2(node.inner)


def step2(node):
    return node and step3(node.inner)


def step3(node):
    return node and step4(node.inner)


def step4(node):
    return node and step5(node.inner)


def step5(node):
    return node and step6(node.inner)


def step6(node):
    return node and step7(node.inner)


def step7(node):
    return node and step8(node.inner)


def step8(node):
    return node and step9(node.inner)


def step9(node):
    return node and step10(node.inner)


def step10(node):
    return node and step11(node.inner)


def step11(node):
    return node and step12(node.inner)


def step12(node):
    return node and step13(node.inner)


def step13(node):
    return node and step0(node.inner)


# spared: it_guards_a_corner
