"""Transactions that restart after a deadlock."""

import sqlite3

MAX_RESTARTS = 4


def run_transaction(connection, work, restarts=0):
    restarts = 0  # expect: CPV201
    cursor = connection.cursor()
    try:
        result = work(cursor)
        connection.commit()
        return result
    except sqlite3.OperationalError:
        connection.rollback()
        if restarts < MAX_RESTARTS:  # expect: CPV401
            return run_transaction(connection, work, restarts + 1)  # expect: CPV201
        raise
