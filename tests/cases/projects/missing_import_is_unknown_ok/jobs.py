from vendor_scheduler import STEP, next_attempt, with_base_case


def slots(minutes):
    if minutes == 0:
        return 0
    return 1 + slots(minutes - STEP)


def run(job, attempt=0):
    if job() or attempt > 3:
        return attempt
    return run(job, next_attempt(attempt))


@with_base_case
def backlog(day):
    return backlog(day - 1) + 1
