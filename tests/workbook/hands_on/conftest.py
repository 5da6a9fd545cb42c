from contextlib import ExitStack
from functools import cache

import pytest

from mdslab.workbook import hands_on

from .driver import Driver


@pytest.fixture(scope="session")
def made():
    """Gives the figure of a name, which is made only once."""
    return cache(lambda name: getattr(hands_on, name)())


@pytest.fixture(scope="module")
def plain_tab(browser):
    """Shared, since a new tab takes longer than most tests."""
    return browser.new_page()


@pytest.fixture
def opened(browser, plain_tab, made):
    """Gives a function that puts figures on a blank page, and returns the driver of the first."""
    faults = []
    listeners = dict.fromkeys(["pageerror", "console", "request"], lambda it: faults.append(it))

    def open_page(*figures, size=(900, 800), style="", **options):
        page = browser.new_page(**options) if options else plain_tab
        undo.callback(page.close if options else lambda: page.goto("about:blank"))
        undo.callback(page.mouse.up)
        page.set_viewport_size({"width": size[0], "height": size[1]})
        for event, listener in listeners.items():
            page.on(event, listener)
            undo.callback(page.remove_listener, event, listener)
        html = "".join((made(f) if isinstance(f, str) else f).html() for f in figures)
        head = '<!doctype html><html lang="en"><title>Figures</title>'
        page.set_content(f'{head}<body style="{style}"><main>{html}</main>')
        return Driver(page.locator("[data-hands-on]").first)

    with ExitStack() as undo:
        yield open_page
    assert not faults
