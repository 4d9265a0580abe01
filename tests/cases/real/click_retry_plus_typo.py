"""Browser automation helpers."""


class StaleElement(Exception):
    pass


def click(driver, selector, tries=0, scroll=True):
    try:
        element = driver.find(selector)
        if scroll:
            driver.scroll_to(element)
        element.click()
    except StaleElement:
        if tries >= 5:
            raise
        tries =+ 1  # expect: CPV201
        click(driver, selector, tries, scroll)  # expect: CPV201
