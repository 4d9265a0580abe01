"""Alternating day and night rota."""


def is_day_shift(week: int) -> bool:
    if week == 0:
        return True
    return is_night_shift(week - 1)


def is_night_shift(week: int) -> bool:
    if week == 0:
        return False
    return is_day_shift(week - 1)


def label(employee, week):
    if employee.on_leave:
        return "leave"
    return "day" if is_day_shift(week) else "night"
