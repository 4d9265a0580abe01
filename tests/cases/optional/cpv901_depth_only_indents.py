def print_thread(comment, depth=0):  # expect: CPV901
    print("> " * depth + comment.text)
    for reply in comment.children:
        print_thread(reply, depth + 1)  # expect: CPV901
