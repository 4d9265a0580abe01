def chime(bell):
    strokes = 9

    def strike():
        nonlocal strokes
        if strokes == 0:
            return
        bell.ring()
        strokes -= 2
        strike()  # expect: CPV102

    strike()
