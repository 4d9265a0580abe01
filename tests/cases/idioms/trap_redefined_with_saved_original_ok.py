def price(units):
    return units * 3


_list_price = price


def price(units):
    return _list_price(units + 1)
