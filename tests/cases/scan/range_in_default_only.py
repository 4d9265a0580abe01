from pydantic import Field


def climb(node, level: int = Field(0, le=10)):
    if node.leaf:
        return 0
    return climb(node.child, level + 4)  # expect: CPV302


climb(None, 9)
