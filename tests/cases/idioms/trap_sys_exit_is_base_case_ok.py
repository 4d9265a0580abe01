from sys import exit as leave


def self_destruct(seconds):
    if seconds < 1:
        leave("boom")
    print(seconds)
    self_destruct(seconds - 1)
