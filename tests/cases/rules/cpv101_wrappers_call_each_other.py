def load_settings(path):
    print("loading", path)
    return read_settings(str(path))  # expect: CPV101


def read_settings(name):
    settings = load_settings(name.strip())  # expect: CPV101
    return settings or {}
