"""Listing a cloud drive."""


def list_drive(drive, root, max_depth=5, include_trashed=False):
    found = []

    def walk(folder, level):
        if level >= max_depth:
            return
        for entry in drive.children(folder):
            if entry.trashed and not include_trashed:
                continue
            found.append(entry)
            if entry.is_folder:
                walk(entry.id, level + 1)
    walk(root, 0)
    return found
