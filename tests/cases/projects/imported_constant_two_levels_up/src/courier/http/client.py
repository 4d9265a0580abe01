from .. import RETRY_COST as COST


def send(transport, request, budget=10):
    try:
        return transport(request)
    except ConnectionError:
        if budget <= 0:
            raise
        return send(transport, request, budget - COST)  # expect: CPV201
