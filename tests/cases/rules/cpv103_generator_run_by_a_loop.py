def countdown(n):
    if n <= 0:
        return
    yield n
    yield from countdown(n - 1)


def announce(speaker):
    for second in countdown(3600):  # expect: CPV103
        speaker.say(second)
