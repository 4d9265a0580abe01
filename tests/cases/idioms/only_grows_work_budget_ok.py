def search(start, is_goal, max_visits=500):
    visits = 0

    def explore(state):
        nonlocal visits
        visits += 1
        if visits > max_visits:
            raise TimeoutError("search budget spent")
        if is_goal(state):
            return True
        for successor in state.children:
            if explore(successor):
                return True
        return False

    return explore(start)
