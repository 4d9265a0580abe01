import sys


def ask_password(prompt, failures=0):
    if failures >= 3:
        print("too many failures")
        sys.exit(1)
    if not prompt():
        ask_password(prompt, failures + 1)
