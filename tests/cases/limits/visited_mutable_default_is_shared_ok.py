def owners(team, known=set()):
    if team.slug in known:
        return []
    known.add(team.slug)
    return [owners(each) for each in team.peers]
