import logging

log = logging.getLogger(__name__)
MAX_RECONNECTS = 3


class Database:
    def __init__(self, driver):
        self.driver = driver

    def execute(self, sql, reconnects=0):
        try:
            return self.driver.run(sql)
        except OSError:
            if reconnects > MAX_RECONNECTS:
                log.error("giving up on %s", sql)
            return self.execute(sql, reconnects=reconnects + 1)  # expect: CPV304
