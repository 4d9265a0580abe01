def rabbits(generation):
    if generation < 2:
        return 1
    adults = rabbits(generation - 1)
    young = rabbits(generation - 2)
    return adults + young
