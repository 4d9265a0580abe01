def generation(person, count=0):
    if person.parent is None:
        return count
    return generation(person.parent, count + 1)
