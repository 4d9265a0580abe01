class Validator:
    def __init__(self, rules):
        self.rules = rules

    def check(self, node):
        self.errors = 0
        for rule in self.rules:
            rule(self, node)  # A rule in another module does `validator.errors += ...`.
        if not node["name"]:
            self.errors += 1
        if self.errors >= 3:
            return False
        return all(self.check(child) for child in node["children"])
