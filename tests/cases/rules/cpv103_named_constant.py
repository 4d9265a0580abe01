SECONDS_PER_DAY = 24 * 60 * 60


def _drain(charge, ticks):
    if not ticks:
        return charge
    return _drain(charge * 0.9999, ticks - 1)


def charge_tomorrow(charge):
    return _drain(charge, ticks=SECONDS_PER_DAY)  # expect: CPV103
