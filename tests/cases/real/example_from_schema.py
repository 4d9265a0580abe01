"""Example payloads for API documentation."""


def example(schema: dict, depth: int = 0):
    if depth >= 5:
        return None
    kind = schema.get("type")
    if kind == "object":
        return _object_example(schema, depth)  # expect: CPV202
    if kind == "array":
        return [example(schema["items"], depth + 1)]
    return schema.get("default", kind)


def _object_example(schema, depth=0):
    result = {}
    for name, member in schema.get("properties", {}).items():
        if not member.get("writeOnly"):
            result[name] = example(member)  # expect: CPV202|CPV201
    return result
