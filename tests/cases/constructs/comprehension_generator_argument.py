def disk_usage(entry, levels=4):
    if levels < 1:
        return 0
    return entry.value + sum(disk_usage(child, levels) for child in entry.children)  # expect: CPV201
