def cancel_all(book, asset):
    cancelled = set()

    def cancel(order):
        if order in cancelled:
            return
        cancelled.add(order)
        if book.remove(order):
            cancel_all(book, order.asset)

    for order in book.orders(asset):
        cancel(order)
