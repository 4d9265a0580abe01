def log_all(node, severity=0, loudest=5):
    if severity > loudest:
        return
    print(severity, node.text)
    for child in node.children:
        log_all(child, severity)


# spared: no_call_counts
