def owners(team, *, known=frozenset()):
    if team.slug in known:
        return []
    below = [owners(each, known=known | {team.slug}) for each in team.subteams]
    return below + [owners(each) for each in team.peers]  # expect: CPV204
