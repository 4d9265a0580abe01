FILES = {"a": ["#include b"], "b": ["title", "x"]}


def load(name):
    lines = FILES[name]
    line_no = 1
    if line_no == 1:
        header = lines[0]
        line_no += 1
        if header.startswith("#include "):
            return load(header[9:])
    return lines[1:]


assert load("a") == ["x"]
