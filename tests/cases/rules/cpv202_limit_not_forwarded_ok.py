def list_names(folder, level=0, max_level=5):
    names = [folder.name]
    if level < max_level:
        for child in folder.children:
            names.extend(list_names(child, level + 1, max_level))
    return names
