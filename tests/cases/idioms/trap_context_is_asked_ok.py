def retry(job, ctx):
    try:
        return job()
    except OSError:
        ctx.attempts += 1
        if ctx.is_spent():
            raise
        return retry(job, ctx)
