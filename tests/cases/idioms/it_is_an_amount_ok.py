def upload(file, send, offset=0):
    if offset >= 1_000_000:
        return
    sent = send(file, offset)
    if sent is None:
        upload(file, send)
    else:
        upload(file, send, offset + sent)


# spared: it_is_an_amount
