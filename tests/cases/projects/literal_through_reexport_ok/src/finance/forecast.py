import finance as fin


def projected(balance):
    return fin.compound(balance, 0.0001, days=365)
