"""Headless Chromium, as Debian packages it."""

import shutil

from harness import wait_until


class Browser:
    def __init__(self):
        # Here, so that the other tests run without Selenium.
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service

        options = webdriver.ChromeOptions()
        # Its sandbox does not work for root, and it needs no host but this one.
        for flag in ("--headless=new", "--hide-scrollbars", "--no-sandbox", "--disable-gpu",
                     "--disable-dev-shm-usage", "--no-proxy-server", "--disable-background-networking",
                     "--disable-component-update",
                     "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

    def emulate(self, width=1200, height=900, scheme="light"):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia",
                                    {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled",
                                    {"enabled": width < 600, "maxTouchPoints": 5})

    def download_to(self, folder):
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(folder)})

    def open(self, site, view):
        self.driver.get(f"{site.url}#{view}")
        self.find("body[data-state=up]")

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def find(self, selector):
        return wait_until(lambda: self.all(selector), selector)[0]

    def text(self, selector="main"):
        return self.script("return document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def wait_for(self, text, selector="main"):
        wait_until(lambda: text in self.text(selector), f"'{text}' in {selector}")

    def click(self, selector):
        self.reveal(selector).click()

    def reveal(self, selector):
        element = self.find(selector + ":not(:disabled)")
        self.script("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def press(self, label, within="main"):
        """Clicks the button with this text."""
        find = "return [...document.querySelectorAll(arguments[0])].find(b => b.innerText === arguments[1])"
        button = wait_until(lambda: self.script(find, f"{within} button", label), label)
        self.script("arguments[0].scrollIntoView({block: 'center'})", button)
        button.click()

    def choose(self, selector, value):
        from selenium.webdriver.support.select import Select

        self.wait_for(value, selector)
        Select(self.reveal(selector)).select_by_visible_text(value)

    def actions(self):
        from selenium.webdriver import ActionChains

        return ActionChains(self.driver, duration=0)

    def touch(self, kind, *points):
        """A point is a finger's number and what it is on."""
        centre = "const box = arguments[0].getBoundingClientRect();" \
                 "return {x: box.x + box.width / 2, y: box.y + box.height / 2}"
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [
            {"id": finger, **self.script(centre, self.find(selector))} for finger, selector in points]})

    def faults(self):
        """Exceptions and breaches of the page's policy since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["source"] != "network"]
