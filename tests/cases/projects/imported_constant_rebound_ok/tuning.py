STRIDE = 0
while STRIDE < 1:
    STRIDE += 1
