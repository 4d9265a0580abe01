import time


def _pause_and_resend(channel, frame, attempt):
    time.sleep(attempt)
    return send(channel, frame, attempt=attempt)


def send(channel, frame, attempt=0):
    if channel.write(frame):
        return True
    if attempt == 4:
        return False
    return _pause_and_resend(channel, frame, attempt + 1)
