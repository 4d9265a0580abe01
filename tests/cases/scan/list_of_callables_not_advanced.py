def dispatch(middleware, request, index=0):
    if index == len(middleware):
        return request
    request = middleware[index](request)
    return dispatch(middleware, request, index)  # expect: CPV102
