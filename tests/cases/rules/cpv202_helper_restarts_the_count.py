def _expand_reference(schema, definitions):
    return expand(definitions[schema["$ref"]], definitions)  # expect: CPV202


def expand(schema, definitions, hops=0):
    if hops > 25:
        return {}
    if "$ref" in schema:
        return _expand_reference(schema, definitions)  # expect: CPV202
    if "items" in schema:
        return {"items": expand(schema["items"], definitions, hops + 1)}
    return schema
