def first_answer(servers, question, index=0):
    if index >= len(servers):
        raise LookupError("no server answered")
    try:
        return servers[index].ask(question)
    except TimeoutError:
        return first_answer(servers, question, index + 1)
