_nesting = 0


def evaluate(form):
    global _nesting
    if _nesting > 100:
        raise RuntimeError("form is nested too deeply")
    _nesting += 1
    try:
        if not isinstance(form, list):
            return form
        if form[0] == "quote":
            return _quote(form[1])
        return [evaluate(part) for part in form]
    finally:
        _nesting -= 1


def _quote(form):
    if isinstance(form, list):
        return tuple(_quote(part) for part in form)  # expect: CPV203
    return form
