from docstore import limits


def check(value, nesting=0):
    if nesting > limits.MAX_NESTING:  # expect: CPV103
        raise ValueError("nested too deeply")
    if isinstance(value, list):
        for item in value:
            check(item, nesting + 1)
