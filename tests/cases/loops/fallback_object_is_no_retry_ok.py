class Catalogue:
    def __init__(self, entries, fallback=None):
        self.entries = entries
        self.fallback = fallback

    def look_up(self, key):
        if self.fallback:
            return self.fallback.look_up(key)
        return key


class Loaded(Catalogue):
    def look_up(self, key):
        try:
            return self.entries[key]
        except KeyError:
            return self.fallback.look_up(key) if self.fallback else key
