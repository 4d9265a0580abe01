def ask_port(prompt):
    tries = 0
    answer = input(prompt)
    if answer.isdigit():
        return int(answer)
    tries += 1
    if tries >= 3:
        raise SystemExit("no valid port")
    return ask_port(prompt)  # expect: CPV201
