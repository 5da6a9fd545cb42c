"""A hands-on figure in a browser, handled as a learner would handle it."""

import numpy as np
from playwright.sync_api import expect

from mdslab.workbook import hands_on

NAMES = [name for name in hands_on.__all__ if name != "HandsOn"]
PATIENCE = 60_000


class Driver:
    def __init__(self, host):
        self.host, self.page = host, host.page
        self.handles = host.locator("[data-handle]")
        expect(self.handles.first).to_be_attached(timeout=PATIENCE)

    def numbers(self):
        return self.host.locator("output").all_text_contents()

    def number(self, name):
        """Return the number with which the readout called `name` begins."""
        text = self.host.locator("label", has_text=name).locator("output").text_content()
        return float(text.split()[0].rstrip("%°").replace(",", "").replace("−", "-"))

    def comment(self):
        return self.host.locator(".comment").text_content()

    def press(self, text):
        self.host.get_by_role("button", name=text, exact=True).click()

    def handle(self, name=None):
        """Return the handle called `name`, or else the first."""
        return (
            self.host.get_by_role("button", name=name, exact=True) if name else self.handles.first
        )

    def spot(self, name=None):
        return middle(self.handle(name))

    def hold(self, name, to):
        """Take a handle to a spot of the window, and keep hold of it."""
        self.page.mouse.move(*self.spot(name))
        self.page.mouse.down()
        self.page.mouse.move(*to, steps=3)

    def drag(self, name, to):
        self.hold(name, to)
        self.page.mouse.up()

    def rest(self):
        readouts = self.host.locator(".readouts")
        expect(readouts).to_have_attribute("aria-busy", "false", timeout=PATIENCE)


def middle(element):
    box = element.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
