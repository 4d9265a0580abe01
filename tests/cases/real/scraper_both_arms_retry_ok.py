"""Browser automation helper."""

import logging
import time

log = logging.getLogger(__name__)


class StaleElement(Exception):
    pass


class PageObject:
    SOFT_RETRIES = 3

    def __init__(self, driver):
        self.driver = driver

    def submit(self, form):
        for selector, text in form.items():
            self.driver.find(selector).type(text)
        self.click("button[type=submit]")

    def click(self, selector, misses=0):
        try:
            self.driver.find(selector).click()
        except StaleElement:
            if misses < self.SOFT_RETRIES:
                log.debug("%s went stale", selector)
                time.sleep(0.5)
            elif misses == self.SOFT_RETRIES:
                log.warning("reloading the page for %s", selector)
                self.driver.refresh()
            else:
                raise
            self.click(selector, misses + 1)
