def pairs_of_socks(socks):
    if socks // 2:
        return 1 + pairs_of_socks(socks - 2)
    return 0
