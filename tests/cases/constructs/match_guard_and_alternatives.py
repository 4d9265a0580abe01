def tilings(width):
    match width:
        case 1 | 2:
            return width
        case wide if wide > 500:
            raise ValueError("too wide")
        case other:
            return tilings(other - 1) + tilings(other - 2)  # expect: CPV102
