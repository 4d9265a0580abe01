def request(send, *args, attempt=0, **options):
    try:
        return send(*args, **options)
    except ConnectionError:
        if attempt >= 3:
            raise
        return request(send, *args, attempt=attempt + 1, **options)
