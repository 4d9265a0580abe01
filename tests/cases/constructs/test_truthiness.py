def pairs_of_socks(socks):
    if socks:
        return 1 + pairs_of_socks(socks - 2)  # expect: CPV102
    return 0
