def _copy_metadata(meta):
    if not isinstance(meta, dict):
        return meta
    return {key: _copy_metadata(item) for key, item in meta.items()}  # expect: CPV203


def read_block(block, depth=0):
    if depth > 40:
        raise ValueError("blocks are nested too deeply")
    return {
        "meta": _copy_metadata(block.get("meta")),
        "blocks": [read_block(inner, depth + 1) for inner in block.get("blocks", [])],
    }
