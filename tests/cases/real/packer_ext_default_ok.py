"""Binary packer with a nesting budget."""


class Packer:
    def __init__(self, out):
        self.out = out

    def pack(self, obj, nest_limit=256):
        if nest_limit < 0:
            raise ValueError("recursion limit exceeded")
        if isinstance(obj, list):
            self.out.array_header(len(obj))
            for item in obj:
                self.pack(item, nest_limit - 1)
        elif isinstance(obj, dict):
            self._pack_map(obj, nest_limit)
        else:
            self.out.scalar(obj)

    def _pack_map(self, mapping, nest_limit):
        self.out.map_header(len(mapping))
        for key, item in mapping.items():
            self.out.scalar(key)
            self.pack(item, nest_limit - 1)
