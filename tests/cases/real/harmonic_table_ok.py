"""Expected draws for a sticker album."""

ALBUM_SIZE = 250


def harmonic(n: int) -> float:
    if n <= 0:
        return 0.0
    return 1 / n + harmonic(n - 1)


def main() -> None:
    draws = ALBUM_SIZE * harmonic(ALBUM_SIZE)
    print(f"expect to buy {draws:.0f} stickers")


if __name__ == "__main__":
    main()
