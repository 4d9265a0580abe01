def request(send, attempt=0, **options):
    if send(**options) or attempt >= 3:
        return attempt
    options["attempt"] = attempt + 1
    return request(send, **options)
