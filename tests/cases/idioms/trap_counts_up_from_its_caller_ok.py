def strings(place, text):
    if place == 3:
        print(text)
        return
    strings(place + 1, text + "0")
    strings(place + 1, text + "1")


strings(0, "")
