def merge(*layers, depth=0):
    if depth > 10:
        raise ValueError("settings are nested too deeply")
    merged = {}
    for layer in layers:
        for key, value in layer.items():
            if isinstance(value, dict):
                value = merge(merged.get(key, {}), value)  # expect: CPV201|CPV202
            merged[key] = value
    return merged
