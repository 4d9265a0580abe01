"""Hide the passwords in a JSON document, refusing one that is nested too deeply."""

MAX_DEPTH = 32


def redact(value, depth=0):
    if depth > MAX_DEPTH:
        raise ValueError("the document is nested too deeply")
    if isinstance(value, dict):
        return {key: "***" if key == "password" else redact(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [redact(item) for item in value]
    return value
