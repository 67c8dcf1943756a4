"""The browser's viewer in headless Chromium, against the logs of the runs that it shows."""

import math
import shutil
import subprocess

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys

from browsing import HOSTILE, PHONE, chromium, eventually_in, started
from omnipitch import Client, load_log, serve
from omnipitch.program import find_program
from support import QUICK_MATCH, Event, entry, eventually, run_omnipitch

BLUE, YELLOW, BALL, RED = 0x5CB0FF, 0xFFD53E, 0xFF7B24, 0xFF0000
MATCH = "format = 1\nmatch = { rules = 'ssl-b', yellow = 'chaser', mercy_goals = 0 }"
ONE_REMOTE_ROBOT = f"""
format = 1
duration = 0.5
[[robot]]
name = "{HOSTILE}"
position = [-1.0, 0.0]
planner = "remote"
"""


def omnipitch(*arguments, status=0):
    command = [find_program(), *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ended.returncode == status, ended.stderr
    return ended


@pytest.fixture(scope="module")
def browser():
    with chromium() as page:
        yield page


@pytest.fixture
def page(browser):
    yield browser
    browser.driver.get("about:blank")  # a page that plays would take a core


@pytest.fixture(scope="module")
def match(tmp_path_factory):
    """Five minutes of six a side: the log, and its page's file."""
    folder = tmp_path_factory.mktemp("match")
    log, html = folder / "match.log", folder / "match.html"
    (folder / "match.toml").write_text(MATCH)
    run_omnipitch("run", folder / "match.toml", "--duration=300", "--record", log)
    omnipitch("view", log, "--html", html, "--blue-name", HOSTILE, "--title=</title><b>&amp;")
    return load_log(log), html


def score_at(log, time):
    goals = [event.team for event in log.events if event.type == "goal" and event.time <= time]
    return {team: goals.count(team) for team in ("blue", "yellow")}


def check_bodies(page, log, tick):
    """By the side panel's figures, and by the pixels where each body should be."""
    for name in ("blue1", "yellow2", "ball"):
        x, y, degrees = page.pose_of(name)
        assert (x, y) == pytest.approx(log.position[tick, log.id_of(name)], abs=0.001)
        error = math.radians(degrees) - log.heading[tick, log.id_of(name)]
        assert abs(math.remainder(error, math.tau)) < math.radians(1)

    ball = log.position[tick, log.id_of("ball")]
    checked = 0
    for body, name in enumerate(log.names):
        place, heading = log.position[tick, body], log.heading[tick, body]
        if name == "ball" or not log.present[tick, body] or math.dist(place, ball) < 0.3:
            continue
        behind = place - 0.076 * np.array([np.cos(heading), np.sin(heading)])  # clear of its number
        colour = page.colour_at(log.world, *behind)
        assert is_near(colour, BLUE if name.startswith("blue") else YELLOW), (name, hex(colour))
        checked += 1
    assert checked >= 6


def is_near(colour, other):
    return all(
        abs(a - b) < 70
        for a, b in zip(*(c.to_bytes(3, "big") for c in (colour, other)), strict=True)
    )


def test_five_minutes_of_six_a_side_take_under_3_mb_and_load_nothing(page, match):
    _, html = match
    assert html.stat().st_size < 3_000_000
    page.open(html.as_uri())
    assert page.driver.execute_script("return performance.getEntriesByType('resource')") == []
    assert page.errors() == []


def test_drawings_are_thinned_to_their_budget(tmp_path):
    log, html = tmp_path / "match.log", tmp_path / "match.html"
    run_omnipitch("run", "ssl-b", "--duration=30", "--drawings", "--record", log)
    assert "renews drawings every" in omnipitch("view", log, "--html", html).stderr
    assert 500_000 < html.stat().st_size < 1_100_000  # the 600 kB of a short run, in base64
    assert omnipitch("view", log, "--html", html, "--layers=none").stderr == ""
    assert html.stat().st_size < 200_000
    notes = omnipitch("view", log, "--html", html, "--layers=roles,rote", "--to=5").stderr
    assert notes == "omnipitch: nobody drew a layer 'rote'\n"


def test_scrubbing_shows_the_logs_positions_and_score(page, match):
    log, html = match
    page.open(html.as_uri() + "#t=0")
    goal = next(event.time for event in log.events if event.type == "goal")
    for time in (300.0, goal - 0.1, goal + 0.1):
        tick = round(time * log.world.tick_rate)
        page.scrub(log.time[tick])
        assert page.score() == score_at(log, time)
        check_bodies(page, log, tick)
    assert sum(page.score().values()) == 1
    assert page.errors() == []


def test_names_stay_text(page, match):
    page.open(match[1].as_uri() + "#t=0")
    assert page.text("name0") == HOSTILE
    assert page.driver.title == page.text("title") == "</title><b>&amp;"
    assert len(page.find_all("script")) == 2
    assert page.find_all("b") == []


def test_it_plays_pauses_and_jumps_to_events(page, match):
    log, html = match
    page.open(html.as_uri() + "#t=290")
    assert (page.time(), page.text("play")) == (290, "Play")
    page.choose("speed", "16×")  # noqa: RUF001
    page.find("play").click()
    eventually(lambda: (page.time(), page.text("play")) == (300, "Play"))

    buttons = page.find_all("#events button")
    assert len(buttons) == len(log.events)
    buttons[-1].click()
    assert page.time() == pytest.approx(log.events[-1].time - 2, abs=0.11)

    ActionChains(page.driver).click(page.find("scrubber")).perform()  # in its middle
    assert page.time() == pytest.approx(150, abs=1)
    page.find("scrubber").send_keys(Keys.HOME, Keys.RIGHT, Keys.RIGHT)
    assert page.time() == 2
    page.choose("speed", "1×")  # noqa: RUF001
    page.find("scrubber").send_keys(" ")
    eventually(lambda: page.time() > 2)
    page.find("play").click()
    assert page.time() == page.time()
    assert page.text("play") == "Play"


def test_zooming_keeps_a_followed_body_in_the_middle(page, match):
    log, html = match
    page.open(html.as_uri() + "#t=0")
    page.choose("follow", "ball")
    beside = (log.world, 0.09, 0.0)  # beyond the ball's rim, until it is magnified
    assert not is_near(page.colour_at(*beside), BALL)
    for _ in range(6):
        page.find("zoom-in").click()
    assert is_near(page.colour_at(*beside), BALL)


def test_it_fits_a_phone(page, match):
    page.open(match[1].as_uri() + "#t=100", PHONE)
    for key in ("name0", "goals0", "goals1", "name1", "field", "play", "scrubber", "speed"):
        box = page.find(key).rect
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE[0], key
        assert 0 <= box["y"] < box["y"] + box["height"] <= PHONE[1], key
    assert page.find("field").rect["width"] == PHONE[0]


def test_a_part_of_a_log_keeps_its_times(page, match, tmp_path):
    log, html = match
    omnipitch(
        "view", html.with_suffix(".log"), "--html", tmp_path / "a.html", "--from=60", "--to=70"
    )
    page.open((tmp_path / "a.html").as_uri() + "#t=0")
    assert page.time() == 60
    page.scrub(65)
    check_bodies(page, log, round(65 * log.world.tick_rate))


def test_layers_can_be_hidden_and_their_text_stays_text(page, tmp_path):
    with serve(ONE_REMOTE_ROBOT, record=tmp_path / "run.log") as server:
        with Client(server.address, robot=HOSTILE) as client:
            for seen in client:
                seen.draw("<img src=x>").disc((2.0, 1.0), 0.5, "#ff0000")
                seen.draw("words").text((0.0, 2.0), "</script><b>")
                client.send({})
        server.wait()
    omnipitch("view", tmp_path / "run.log", "--html", tmp_path / "run.html")
    world = load_log(tmp_path / "run.log").world

    page.open((tmp_path / "run.html").as_uri() + "#t=0.3")
    assert page.layers() == ["<img src=x>", "words"]
    assert page.colour_at(world, 2.0, 1.0) == RED
    page.find_all("#layers input")[0].click()
    assert page.colour_at(world, 2.0, 1.0) != RED
    assert page.pose_of(HOSTILE) == [-1, 0, 0]
    assert page.find_all("img, b") == []
    assert page.errors() == []


def test_the_live_page_shows_what_the_log_then_holds(page, match, tmp_path):
    ticks = round(60 * next(event.time for event in match[0].events if event.type == "goal")) + 30
    flags = ("--port=0", "--web=0", "--paused", "--speed=inf", f"--record={tmp_path}/live.log")
    arguments = (match[1].with_suffix(".toml"), f"--blue-name={HOSTILE}", *flags)
    with started(tmp_path, "serve", *arguments) as (url, notes):
        control = ("control", "--connect", eventually_in(notes, r"listening on (\S+)\n"))
        page.open(url)
        assert (page.text("notice"), page.text("name0")) == ("Paused", HOSTILE)
        assert page.score() == {"blue": 0, "yellow": 0}
        omnipitch(*control, "step", ticks)
        eventually(lambda: page.time() == pytest.approx(ticks / 60 - 0.05, abs=0.051))
        assert page.errors() == []
    eventually(lambda: page.text("notice") == "The run is over")

    log = load_log(tmp_path / "live.log")
    assert page.score() == log.result["score"]
    assert sum(page.score().values()) == 1
    assert len(page.find_all("#events button")) == len(log.events)
    check_bodies(page, log, ticks)


def test_a_token_in_the_address_opens_that_teams_drawings(page, tmp_path):
    flags = ("--port=0", "--web=0", "--blue=remote", "--token=blue=secret")
    with started(tmp_path, "serve", "lab", *flags) as (url, notes):
        address = eventually_in(notes, r"listening on (\S+)\n")
        command = [find_program(), "agent", "--connect", address, "--team=blue", "--token=secret"]
        with subprocess.Popen(
            [*command, "--strategy=standard"], stdout=subprocess.DEVNULL
        ) as agent:
            page.open(url + "#token=secret")
            page.find("drawings").click()
            layers = eventually(page.layers)
            agent.terminate()
    assert all(layer.startswith("blue: ") for layer in layers)


def test_without_the_window_view_uses_the_browser(page, match, tmp_path):
    alone = shutil.copy(find_program(), tmp_path)
    opener = tmp_path / "browser"
    opener.write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n')
    opener.chmod(0o755)
    (tmp_path / "opened").touch()

    log = match[1].with_suffix(".log")
    with started(tmp_path, "view", log, "--to=5", program=alone, BROWSER=str(opener)) as (url, _):
        assert eventually_in(tmp_path / "opened", r"(\S+)\n") == url
        page.open(url + "#t=2")
        assert page.time() == 2

    run = ("run", "dpl-still", "--view", "--speed=4")
    with started(tmp_path, *run, program=alone, BROWSER=str(opener)) as (url, _):
        page.open(url)  # which the run has waited for
        eventually(lambda: page.text("notice") == "The run is over")
        assert page.text("arrived") == "1 / 1"


def test_a_log_shows_itself_in_a_notebook(page, tmp_path):
    run_omnipitch("run", "dpl-still", "--record", tmp_path / "run.log")
    log = load_log(tmp_path / "run.log")
    (tmp_path / "notebook.html").write_text(log._repr_html_(), encoding="utf-8")
    page.visit((tmp_path / "notebook.html").as_uri())
    page.driver.switch_to.frame(0)
    eventually(lambda: page.text("title") == "dpl-still")
    page.driver.switch_to.default_content()

    run_omnipitch("run", "chase", "--duration=1", "--record", tmp_path / "run.log")
    assert "has changed since it was loaded" in log._repr_html_()


def test_a_tournaments_report_leads_to_each_replay(page, tmp_path):
    teams = entry(HOSTILE, strategy="standard"), entry("--Other", strategy="idle")
    event = Event(tmp_path, QUICK_MATCH, "games = 1", *teams)
    event.run()
    page.visit((event.out / "index.html").as_uri())
    page.find_all("summary a")[0].click()
    eventually(lambda: page.find_all("#time") and page.text("time"))
    assert {page.text("name0"), page.text("name1")} == {HOSTILE, "--Other"}


def test_a_comparisons_report_leads_to_each_planners_worst_run(page, tmp_path):
    scenario = tmp_path / "<b>a #1?.toml"
    scenario.write_text(omnipitch("show", "crossing").stdout)
    omnipitch("compare", scenario, "--planners=auto,pursuit", "--seeds=6", "--out", tmp_path)
    runs = np.genfromtxt(
        tmp_path / "runs.csv", delimiter=",", names=True, dtype=None, encoding=None, comments=None
    )
    for row, planner in enumerate(("auto", "pursuit")):
        own = runs[runs["planner"] == planner]
        worst = max(own, key=lambda run: (-run["success"], run["collisions"], run["arrived_at"]))
        page.visit((tmp_path / "index.html").as_uri())
        assert page.find_all("b") == []
        page.find_all("td a")[row].click()
        eventually(lambda: page.find_all("#time") and page.text("time"))
        assert page.text("title") == f"{planner} in <b>a #1?, seed {worst['seed']}"
        page.find("scrubber").send_keys(Keys.END)
        assert page.time() == pytest.approx(worst["arrived_at"], abs=0.11)
        assert int(page.text("collisions")) == worst["collisions"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (("view", "{log}", "--html", "{log}"), "match.log"),
        (("view", "{log}", "--html", "{out}", "--from=301"), "beyond the log's end at 300 s"),
        (("view", "{log}", "--html", "{out}", "--from=9", "--to=8"), "--to is before"),
        (("view", "{html}", "--html", "{out}"), "not an omnipitch log"),
        (("view", "--html", "{out}"), "need a log"),
        (("serve", "lab", "--port=0", "--blue-name=A"), "need --web"),
        (("serve", "lab", "--port=0", "--web=65536"), "--web"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(match, tmp_path, arguments, complaint):
    files = {"html": match[1], "log": match[1].with_suffix(".log"), "out": tmp_path / "out.html"}
    assert complaint in omnipitch(*(word.format(**files) for word in arguments), status=2).stderr
    assert not files["out"].exists()
