"""Real browsers for tests of HTML pages. Each starts once for a test module, or skips if absent.

The fixture `browser` is each of the two in turn, and `chromium` is that one alone. Calling either
with a path or an address opens a tab. Both kinds of tab have the methods of `Tab`. One of
Chromium's also has Playwright's `page`, the addresses in `requests`, and the errors in `faults`.
"""

import base64
import json
import shutil
import socket
import subprocess
import time
from pathlib import Path

import psutil
import pytest

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "fission.autostart": False}
PAPERS = {"A4": (21.0, 29.7), "Letter": (21.59, 27.94)}  # cm
PATIENCE = 200  # s


class Tab:
    """Each kind adds `evaluate(function, *arguments)`, `click`, `reload`, `pdf`, `screenshot`."""

    def texts(self, selector):
        script = "(css) => [...document.querySelectorAll(css)].map((one) => one.textContent)"
        return self.evaluate(script, selector)

    def text(self, selector):
        return self.texts(selector)[0]

    def address(self):
        return self.evaluate("() => location.href")

    def wait_for(self, selector):
        script = """async (css) => {
            while (!document.querySelector(css)) await new Promise((go) => setTimeout(go, 20));
        }"""
        self.evaluate(script, selector)


class ChromiumTab(Tab):
    def __init__(self, started, address, width):
        self.page = started.new_page(viewport={"width": width, "height": 900})
        self.page.set_default_timeout(1000 * PATIENCE)
        self.requests, self.faults = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("console", lambda said: said.type == "error" and self.faults.append(said.text))
        self.page.goto(address)

    def evaluate(self, function, *arguments):
        return self.page.evaluate(f"(given) => ({function})(...given)", list(arguments))

    def wait_for(self, selector):
        self.page.wait_for_selector(selector, state="attached")

    def click(self, selector):
        self.page.locator(selector).first.click()

    def reload(self):
        self.page.reload()

    def pdf(self, paper="A4"):
        return self.page.pdf(format=paper, print_background=True)

    def screenshot(self):
        return self.page.screenshot(full_page=True)


class FirefoxTab(Tab):
    """Firefox has one tab, so a new one replaces the last."""

    def __init__(self, ask, address, width):
        self._ask = ask
        ask("WebDriver:SetWindowRect", width=width, height=1000)
        ask("WebDriver:Navigate", url="about:blank")
        ask("WebDriver:Navigate", url=address)

    def evaluate(self, function, *arguments):
        script = f"return ({function})(...arguments)"
        return self._ask("WebDriver:ExecuteScript", script=script, args=arguments)["value"]

    def click(self, selector):
        found = self._ask("WebDriver:FindElement", using="css selector", value=selector)["value"]
        self._ask("WebDriver:ElementClick", id=next(iter(found.values())))

    def reload(self):
        self._ask("WebDriver:Refresh")

    def pdf(self, paper="A4"):
        page = dict(zip(("width", "height"), PAPERS[paper], strict=True))
        return base64.b64decode(self._ask("WebDriver:Print", page=page, background=True)["value"])

    def screenshot(self):
        return base64.b64decode(self._ask("WebDriver:TakeScreenshot", full=True)["value"])


class Marionette:
    """Firefox's own protocol: JSON after its length and a colon. Playwright cannot drive it."""

    def __init__(self, connection):
        self._stream, self._count = connection.makefile("rwb"), 0
        self._read()
        self("WebDriver:NewSession", timeouts={"script": 1000 * PATIENCE})

    def _read(self):
        digits = b""
        while (byte := self._stream.read(1)) not in (b":", b""):
            digits += byte
        return json.loads(self._stream.read(int(digits)))

    def __call__(self, command, **parameters):
        self._count += 1
        message = json.dumps([0, self._count, command, parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._read()
        assert error is None, error
        return result


def _program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"no {names[0]} on PATH")


def _address(place):
    return place.as_uri() if isinstance(place, Path) else place


def _port(profile, process):
    """The port that this Firefox chose, once it has written it down."""
    note, end = profile / "MarionetteActivePort", time.monotonic() + PATIENCE
    while not (note.exists() and note.read_text().strip()):
        assert process.poll() is None, "Firefox stopped"
        assert time.monotonic() < end, "Firefox did not start"
        time.sleep(0.05)
    return int(note.read_text())


@pytest.fixture(scope="module")
def chromium():
    program = _program("chromium", "chromium-browser", "google-chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        started = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield lambda place, width=1400: ChromiumTab(started, _address(place), width)
        started.close()


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program, profile = _program("firefox", "firefox-esr"), tmp_path_factory.mktemp("firefox")
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        with socket.create_connection(("127.0.0.1", _port(profile, process)), PATIENCE) as line:
            ask = Marionette(line)
            yield lambda place, width=1400: FirefoxTab(ask, _address(place), width)
            ask("Marionette:Quit")
        process.wait(PATIENCE)
    finally:
        if process.poll() is None:
            process.kill()


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def browser(request):
    return request.getfixturevalue(request.param)
