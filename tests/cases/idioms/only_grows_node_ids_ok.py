class GraphWriter:
    def __init__(self):
        self.next_id = 0
        self.edges = []

    def add(self, node):
        own_id = self.next_id
        self.next_id += 1
        for child in node.children:
            self.edges.append((own_id, self.add(child)))
        return own_id
