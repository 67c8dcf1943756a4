"""Drives the browser's viewer in headless Chromium, as a user would."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from omnipitch.program import find_program
from support import PATIENCE, eventually

HOSTILE = "<script>"
DESKTOP, PHONE = (1280, 800), (360, 740)

_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)
_FIELD_MARGIN = 8  # pixels around the whole field


@contextmanager
def chromium():
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not browser or not driver:
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in (*_FLAGS, *(["--no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield Page(session)


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, url, size=DESKTOP):
        """Returns once it shows a run."""
        self.visit(url, size)
        eventually(lambda: self.text("time"))

    def visit(self, url, size=DESKTOP):
        self.driver.get("about:blank")
        self.errors()
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.get(str(url))

    def errors(self):
        """Those on the console since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def find(self, key):
        return self.driver.find_element(By.ID, key)

    def find_all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, key):
        self.driver.execute_async_script("requestAnimationFrame(arguments[0])")
        return self.find(key).get_property("textContent")

    def choose(self, key, label):
        Select(self.find(key)).select_by_visible_text(label)

    def scrub(self, seconds):
        script = """const [bar, time] = arguments;
                    bar.value = time;
                    bar.dispatchEvent(new Event("input", { bubbles: true }));"""
        self.driver.execute_script(script, self.find("scrubber"), seconds)

    def time(self):
        minutes, seconds = self.text("time").split(":")
        return 60 * int(minutes) + float(seconds)

    def score(self):
        return {"blue": int(self.text("goals0")), "yellow": int(self.text("goals1"))}

    def layers(self):
        self.text("time")
        return [label.text for label in self.find_all("#layers label")]

    def pose_of(self, name):
        """x and y in m and the heading in degrees, as the side panel gives them."""
        self.choose("follow", name)
        pose = [float(number) for number in re.findall(r"-?[\d.]+", self.text("pose"))]
        self.find("zoom-all").click()
        return pose

    def colour_at(self, world, x, y):
        """What is painted at that place of the whole field, as 0xRRGGBB."""
        self.text("time")
        canvas, pitch = self.find("field"), world.pitch
        width, height = canvas.get_property("width"), canvas.get_property("height")
        scale = min(
            (width - 2 * _FIELD_MARGIN) / (pitch.length + 2 * pitch.end_margin),
            (height - 2 * _FIELD_MARGIN) / (pitch.width + 2 * pitch.side_margin),
        )
        script = """const [canvas, x, y] = arguments;
                    return [...canvas.getContext("2d").getImageData(x, y, 1, 1).data];"""
        pixel = int(width / 2 + x * scale), int(height / 2 - y * scale)
        return int.from_bytes(self.driver.execute_script(script, canvas, *pixel)[:3], "big")


@contextmanager
def started(folder, *arguments, program=None, **environment):
    """Runs the program until the block ends. Gives its web address, and the file of its notes."""
    notes = folder / f"{arguments[0]}.txt"
    command = [program or find_program(), *map(str, arguments)]
    with (
        notes.open("w") as err,
        subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=err, env=os.environ | environment
        ) as process,
    ):
        try:
            yield eventually_in(notes, r"watch at (\S+)\n", process), notes
        finally:
            process.terminate()
            process.wait(PATIENCE)


def eventually_in(notes, pattern, process=None):
    """The pattern's first group, once it is in the file."""

    def search():
        has_ended = process is not None and process.poll() is not None
        found = re.search(pattern, notes.read_text())
        assert found or not has_ended, notes.read_text()
        return found

    return eventually(search)[1]
