import time


def handle(store, job):
    try:
        return job.run()
    except OSError:
        if store.incr(job) > 5:
            raise
        time.sleep(1)
        return handle(store, job)


# spared: other_code_keeps_the_count
