import time


def send(post, options):
    try:
        return post()
    except OSError:
        left = options.get("left")
        if not left:
            raise
        time.sleep(1)
        options.update(left=left - 1)
        return send(post, options)


# spared: an_argument_carries_the_count
