def resend(link, packet, sent=0):
    exhausted = sent >= 4
    delivered = link.send(packet)
    if delivered or exhausted:
        return delivered
    return resend(link, packet, sent)  # expect: CPV201
