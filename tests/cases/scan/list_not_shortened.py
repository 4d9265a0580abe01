def run(steps, value):
    if len(steps) == 0:
        return value
    return run(steps, steps[0](value))  # expect: CPV102
