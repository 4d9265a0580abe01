def print_thread(comment, depth=0):
    print("> " * depth + comment.text)
    if depth >= 30:
        return
    for reply in comment.children:
        print_thread(reply, depth + 1)
