class Resolver:
    HOPS = 8

    def resolve(self, table, name, hops=HOPS):
        if name not in table:
            return name
        if hops == 0:
            raise LookupError("alias loop")
        hops -= 1
        return self.resolve(table, table[name], hops)
