def _expand_reference(schema, definitions, hops):
    return expand(definitions[schema["$ref"]], definitions, hops + 1)


def expand(schema, definitions, hops=0):
    if hops > 25:
        return {}
    if "$ref" in schema:
        return _expand_reference(schema, definitions, hops)
    if "items" in schema:
        return {"items": expand(schema["items"], definitions, hops + 1)}
    return schema
