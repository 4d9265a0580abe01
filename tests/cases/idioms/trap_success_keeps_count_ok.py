class Maze:
    def __init__(self, graph, goal):
        self.graph, self.goal, self.seen = graph, goal, set()
        self.steps = 0

    def walk(self, cell):
        self.steps += 1
        if cell == self.goal:
            return True
        self.seen.add(cell)
        for other in self.graph[cell]:
            if other not in self.seen and self.walk(other):
                return True
        self.steps -= 1
        return False


maze = Maze({0: [1, 2], 1: [], 2: [3], 3: []}, 3)
assert maze.walk(0) and maze.steps == 3


# spared: a_search_keeps_what_it_found
