"""Converting XML elements to dictionaries."""


def convert(element, depth: int = 0, max_depth: int = 50):
    if depth > max_depth:
        raise ValueError(f"<{element.tag}> is nested too deeply")
    if element.get("mixed") == "true":
        return _text_of(element)  # expect: CPV203
    result = dict(element.attrib)
    for child in element:
        result[child.tag] = convert(child, depth + 1, max_depth)
    return result


def _text_of(element):
    text = element.text or ""
    for child in element:
        text += _text_of(child) + (child.tail or "")  # expect: CPV203
    return text
