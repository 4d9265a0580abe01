from series import triangular


def main():
    print(triangular(25_000))  # expect: CPV103
