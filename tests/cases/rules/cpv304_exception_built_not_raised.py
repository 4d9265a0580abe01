def poll(job, polls=1):
    if job.finished():
        return job.result
    if polls >= 20:
        TimeoutError("the job did not finish")
    polls += 1
    return poll(job, polls)  # expect: CPV304
