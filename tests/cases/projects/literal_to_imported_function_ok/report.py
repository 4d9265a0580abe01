from series import triangular


def main():
    print(triangular(250))
