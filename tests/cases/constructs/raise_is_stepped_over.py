def burn(fuel):
    if fuel == 0:
        raise EOFError("the tank is empty")
    print(fuel, "litres left")
    burn(fuel - 3)  # expect: CPV102
