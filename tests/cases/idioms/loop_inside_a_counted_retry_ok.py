def recover(pod, attempt=0, most=3):
    while not pod.is_running():
        try:
            if pod.has_failed():
                if attempt >= most:
                    return False
                return recover(pod, attempt + 1, most)
        except OSError as error:
            print(error)
    return True
