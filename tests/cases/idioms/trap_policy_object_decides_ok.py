def submit(queue, job, policy, attempt=0):
    try:
        return queue.put(job)
    except TimeoutError:
        if not policy.allows(attempt):
            raise
        return submit(queue, job, policy, attempt + 1)
