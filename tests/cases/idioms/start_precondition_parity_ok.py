def handshakes(people):
    assert people % 2 == 0, "everyone needs a partner"
    if people == 0:
        return 1
    return (people - 1) * handshakes(people - 2)
