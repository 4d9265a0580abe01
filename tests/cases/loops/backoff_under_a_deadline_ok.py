import time


def wait(job, deadline, attempt=0):
    if job.done():
        return job.result
    if time.monotonic() > deadline:
        raise TimeoutError
    time.sleep(min(2**attempt, 10))
    return wait(job, deadline, attempt + 1)
