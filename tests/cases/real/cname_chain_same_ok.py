"""Resolving alias records in a zone file."""


class Zone:
    max_chain = 8

    def __init__(self, records):
        self.records = records

    def resolve(self, name, chain=0):
        record = self.records.get(name.lower())
        if record is None:
            return None
        if record.kind != "CNAME":
            return record.value
        if chain >= self.max_chain:
            raise LookupError(f"alias chain too long at {name}")
        return self.resolve(record.value, chain=chain + 1)
