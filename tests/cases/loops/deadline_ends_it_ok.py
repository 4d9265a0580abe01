import time


def poll(job, deadline):
    if job.done():
        return job.result
    if time.monotonic() > deadline:
        raise TimeoutError
    time.sleep(1)
    return poll(job, deadline)


# spared: a_deadline_ends_it
