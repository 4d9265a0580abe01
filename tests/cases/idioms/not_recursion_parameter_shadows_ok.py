def retry(retry, attempts):
    return retry(retry, attempts + 1)
