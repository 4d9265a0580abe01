from vendor_site import settings


def deliver(message, retries=settings.RETRIES):
    try:
        message.send()
    except OSError:
        if retries <= 0:
            raise
        retries -= 1
        deliver(message)  # expect: CPV202
