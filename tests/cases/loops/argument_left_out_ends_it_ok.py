import time


def menu(screen, key=None, value=None):
    if value is None:
        screen.choose(key)
    else:
        screen.edit(key, value)
    if key in screen and value:
        time.sleep(1)
        menu(screen, key)
