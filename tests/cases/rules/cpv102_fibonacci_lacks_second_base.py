def rabbits(generation):
    if generation == 0:
        return 1
    adults = rabbits(generation - 1)  # expect: CPV102
    young = rabbits(generation - 2)  # expect: CPV102
    return adults + young
