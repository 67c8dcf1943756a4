"""Whole tournaments through the command: here, on Dask, and after being killed."""

import csv
import html.parser
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from omnipitch.program import find_program
from support import (
    EXAMPLES,
    PATIENCE,
    PATIENT,
    QUICK_MATCH,
    Event,
    entry,
    eventually,
    processes_in,
    python,
    run_omnipitch,
)

ODD_NAMES = ["<script>alert(1)</script>", "=1+1", "x'); DROP TABLE games;--", '../$(touch "no") 队']

# It stops half-way through one game for each file named "hold" that the test leaves beside it.
STALLER = """
import os, time, omnipitch
for seen in omnipitch.Client():
    if seen.tick == 20:
        try:
            os.remove("hold")
        except OSError:
            continue
        with open("held", "w") as file:
            file.write(str(os.getpid()))
        time.sleep(999)
"""


def league(folder):
    shutil.copy(EXAMPLES / "team.py", folder)
    return Event(
        folder,
        QUICK_MATCH,
        PATIENT,
        "games = 1",
        entry(ODD_NAMES[0], strategy="standard"),
        entry(ODD_NAMES[1], strategy="chaser"),
        entry(ODD_NAMES[2], strategy="idle"),
        entry(ODD_NAMES[3], strategy="chaser"),
        entry("Python", command=["python3", "team.py"], files=["team.py"]),
        entry("Staller", command=python(STALLER)),
        entry("Compiled", command=["omnipitch", "agent", "--strategy", "chaser"]),
        entry("Broken", command=["sh", "-c", "echo '<b>no such file</b>'; exit 7"]),
    )


def await_stall(folder):
    """Returns the id of the entrant's process."""
    (folder / "hold").touch()
    return int(eventually(lambda: (folder / "held").exists() and (folder / "held").read_text()))


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    event = league(tmp_path_factory.mktemp("league"))
    event.printed = event.run("--workers=2").stdout
    return event


def test_the_standings_add_up_and_the_broken_command_forfeits_every_game(local):
    *others, broken = local.standings
    assert [broken[key] for key in ("name", "forfeits", "lost", "points")] == ["Broken", 7, 7, 0]
    for row in others:
        assert row["played"] == row["won"] + row["drawn"] + row["lost"] == 7
        assert (row["points"], row["forfeits"]) == (3 * row["won"] + row["drawn"], 0)
        assert row["rating_low"] < row["rating"] < row["rating_high"]
    assert len(set(local.hashes().values())) == 28
    assert local.printed.splitlines()[-1].split()[:2] == ["8", "Broken"]


def test_a_games_log_replays_to_its_result(local):
    replayed = run_omnipitch("replay", local.out / "games" / "1v5-game1" / "game.log", "--verify")
    assert replayed["hash"] == local.hashes()["1v5-game1"]


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.links, self.ids = set(), set(), set(), set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links |= {value for name, value in attributes if name in {"href", "src"}}
        self.ids |= {value for name, value in attributes if name == "id"}

    def handle_data(self, data):
        self.texts.add(data.strip())


def test_names_and_output_stay_text_everywhere(local):
    page = Page(local.out / "index.html")
    assert {*ODD_NAMES, "<b>no such file</b>"} <= page.texts
    assert not {"script", "b"} & page.tags
    with (local.out / "standings.csv").open(encoding="utf-8") as file:
        in_csv = {row["name"] for row in csv.DictReader(file)}
    assert {"'=1+1", ODD_NAMES[0], *ODD_NAMES[2:]} <= in_csv
    assert set(ODD_NAMES) <= {name for (name,) in local.query("SELECT name FROM sides")}
    assert {path.name for path in local.file.parent.iterdir()} == {"event.toml", "team.py", "out"}


def test_a_locale_that_cannot_show_a_name_escapes_it_on_the_screen_only(tmp_path, monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    teams = entry("队", strategy="idle"), entry("B", strategy="idle")
    event = Event(tmp_path, QUICK_MATCH, "games = 1", *teams)
    assert "\\u961f" in event.run().stdout
    assert {row["name"] for row in event.standings} == {"队", "B"}


def test_every_link_in_the_report_leads_to_a_game_or_one_of_its_files(local):
    page = Page(local.out / "index.html")
    assert page.ids == set(local.hashes())
    assert sum(link.endswith("game.log") for link in page.links) == 28
    begun = local.query("SELECT id FROM games WHERE json_extract(result, '$.ticks') > 0")
    replays = {link for link in page.links if link.endswith("replay.html")}
    assert replays == {f"games/{game}/replay.html" for (game,) in begun} != set()
    for link in page.links:
        assert link[1:] in page.ids if link[0] == "#" else (local.out / link).is_file()


def test_after_kill_9_the_same_command_resumes_and_repeats_nothing(local, tmp_path):
    event = league(tmp_path)
    with event.start("--workers=1") as first:
        eventually(lambda: len(list(event.out.glob("games/*"))) > 3)
        await_stall(tmp_path)
        assert "another tournament is running" in event.run(status=2).stderr
        first.kill()
    eventually(lambda: not processes_in(tmp_path))
    finished = event.query("SELECT id, finished_at FROM games")
    assert 3 < len(finished) < 28
    assert not (event.out / "standings.json").exists()

    assert f"resuming after {len(finished)} of 28" in event.run("--workers=3").stderr
    assert set(finished) <= set(event.query("SELECT id, finished_at FROM games"))
    assert (event.standings, event.hashes()) == (local.standings, local.hashes())


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler, and its two workers' processes."""
    note = tmp_path / "scheduler.json"
    place = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    place.append(f"--scheduler-file={note}")
    scheduler = [sys.executable, "-m", "distributed.cli.dask_scheduler", *place, "--port=0"]
    worker = [sys.executable, "-m", "distributed.cli.dask_worker", *place, "--no-nanny"]
    workers = [[*worker, "--nthreads=1", f"--local-directory={tmp_path / name}"] for name in "ab"]
    processes = [subprocess.Popen(command) for command in (scheduler, *workers)]
    try:
        eventually(lambda: note.exists() and note.read_text().endswith("}"))
        eventually(lambda: all(any(tmp_path.glob(f"{name}/*/worker-*")) for name in "ab"))
        yield json.loads(note.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def ancestors(process_id):
    while process_id > 1:
        status = Path(f"/proc/{process_id}/stat").read_text()
        yield (process_id := int(status.rpartition(")")[2].split()[1]))


def test_dask_gives_the_same_games_though_a_worker_is_killed_in_one(local, tmp_path, cluster):
    address, workers = cluster
    event = league(tmp_path)
    with event.start("--scheduler", address) as tournament:
        stalled = await_stall(tmp_path)
        [victim] = [worker for worker in workers if worker.pid in ancestors(stalled)]
        victim.kill()
        assert tournament.wait(PATIENCE) == 0

    assert (event.standings, event.hashes()) == (local.standings, local.hashes())
    assert len(list(event.out.glob("games/*/game.log"))) == 28
    eventually(lambda: not processes_in(tmp_path))


def pair(folder, *more):
    teams = entry("A", strategy="chaser") + entry("B", strategy="idle")
    return Event(folder, QUICK_MATCH, *more, teams)


def test_a_change_of_substance_is_noticed_and_a_comment_or_a_move_is_not(tmp_path):
    model = subprocess.check_output([find_program(), "show", "robots/ssl"], text=True)
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "robot.toml").write_text(model)
    pair(tmp_path / "old", "model = 'robot.toml'").run()
    folder = (tmp_path / "old").rename(tmp_path / "new")

    assert "Round" not in pair(folder, "model = 'robot.toml' # our own").run().stderr
    assert ": games." in pair(folder, "model = 'robot.toml'\ngames = 3").run(status=2).stderr
    (folder / "robot.toml").write_text(model.replace("max_speed = 3", "max_speed = 2"))
    assert ": the rules." in pair(folder, "model = 'robot.toml'").run(status=2).stderr


def test_a_failing_server_is_tried_again_and_never_charged_to_a_team(tmp_path, monkeypatch):
    """A script stands in for the program, and fails while there are marks left to remove."""
    flaky = tmp_path / "flaky"
    failure = f'for mark in {tmp_path}/mark*; do [ $1 = serve ] && rm "$mark" && exit 1; done'
    flaky.write_text(f'#!/bin/sh\n{failure}\nexec {find_program()} "$@"\n')
    flaky.chmod(0o755)
    monkeypatch.setenv("OMNIPITCH_PROGRAM", str(flaky))
    for number in range(4):
        (tmp_path / f"mark{number}").touch()

    event = pair(tmp_path)
    assert "1v2-game1 could not be played" in event.run("--workers=1", status=1).stderr
    assert event.query("SELECT id, attempts FROM games") == [("1v2-game2", 2)]
    assert "Unfinished" in (event.out / "index.html").read_text()
    event.run()
    assert [(row["played"], row["forfeits"]) for row in event.standings] == [(2, 0), (2, 0)]


def test_an_interrupt_ends_the_games_under_way(tmp_path):
    teams = entry("A", command=python(STALLER)) + entry("B", strategy="idle")
    event = Event(tmp_path, QUICK_MATCH, PATIENT, "games = 1", teams)
    with event.start() as tournament:
        await_stall(tmp_path)
        tournament.terminate()
        assert tournament.wait(PATIENCE) == 1
    assert processes_in(tmp_path) == []
    assert event.query("SELECT * FROM games") == []


def test_a_cup_goes_from_groups_through_extra_time_to_a_winner(tmp_path):
    teams = [entry(name, strategy="idle") for name in "ABC"] + [entry("D", strategy="standard")]
    event = Event(tmp_path, QUICK_MATCH, "schedule = 'groups'\ngames = 1", *teams)
    event.run()
    reached = [row["reached"] for row in event.standings]
    assert reached == ["Winner", "Final", "Semi-final", "Semi-final"]
    assert event.standings[0]["name"] == "D"
    assert "level: the higher seed goes on" in Page(event.out / "index.html").texts


def test_a_contest_takes_a_maps_picture_and_its_tracks_along(tmp_path):
    (tmp_path / "maps").mkdir()
    (tmp_path / "maps/hall.pgm").write_bytes(b"P5 4 3 255\n" + b"\xfe" * 11 + b"\0")
    (tmp_path / "maps/hall.yaml").write_text(
        "image: hall.pgm\nresolution: 1\norigin: [0, 0, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.2"
    )
    (tmp_path / "people.txt").write_text("0 1 0.5 0.5\n50 1 2.5 0.5\n")
    (tmp_path / "hall.toml").write_text("""
        format = 1
        map = { file = "maps/hall.yaml" }
        tracks = [{ file = "people.txt", frame_rate = 25 }]
        robot = [{ position = [0.5, 2], goal = [3, 2] }]
    """)
    event = Event(
        tmp_path,
        "format = 1\nscenarios = ['hall.toml']\nseeds = 1",
        entry("Inside", "planner", planner="auto"),
        entry("Outside", "planner", command=["omnipitch", "agent", "--planner", "auto"]),
    )
    assert [row["success"] for row in json.loads(event.run("--json").stdout)] == [1, 1]


def test_a_contest_scores_planners_and_a_built_in_one_does_as_well_over_tcp(tmp_path):
    (tmp_path / "pair.toml").write_text("""
        format = 1
        duration = 8
        robot = [{ position = [-1, 0], goal = [1, 0] }, { position = [1, 0.1], goal = [-1, 0.1] }]
    """)
    event = Event(
        tmp_path,
        "format = 1\nscenarios = ['pair.toml', 'dpl-moving']\nseeds = 2",
        entry("Broken", "planner", command=["false"]),
        entry("Aimless", "planner", planner="wander"),
        entry("Inside", "planner", planner="auto"),
        entry("Outside", "planner", command=["omnipitch", "agent", "--planner", "auto"]),
    )
    inside, outside, aimless, broken = json.loads(event.run("--json").stdout)
    assert (inside["name"], inside["won"], inside["success"]) == ("Inside", 4, 1)
    assert outside == inside | {"name": "Outside", "rank": 2}
    assert (aimless["name"], aimless["points"], aimless["forfeits"]) == ("Aimless", 0, 0)
    assert (broken["name"], broken["forfeits"]) == ("Broken", 4)
    assert "0 of 2" in Page(event.out / "index.html").texts
