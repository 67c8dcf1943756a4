"""What a tournament file may say but probably does not mean, and `--check`."""

import html
import json
import re
import subprocess
import sys

import pytest

from omnipitch.tournament.config.reader import load_tournament
from support import PATIENT, QUICK_MATCH, ROOT, Event, entry

TEAMS = entry("A", strategy="idle") + entry("B", strategy="idle")
PROGRAM = entry("C", command=["omnipitch", "agent"])
PLANNER = entry("A", "planner", planner="auto")
KNOCKOUT = "schedule = 'knockout'\n"
TURNED = "format = 1\n[[robot]]\nposition = [0, 0]\nheading = 90\ngoal = [0.5, 0]\n"
BUNDLED = sorted((ROOT / "configs" / "tournaments").iterdir())


def warnings_of(folder, text):
    (folder / "team.py").touch()
    return load_tournament(Event(folder, "format = 1", text).file).warnings


def command(*words, **keys):
    return TEAMS + entry("C", command=words, **keys)


def check(event, *flags):
    words = [sys.executable, "-m", "omnipitch.tournament", event.file, "--check", *flags]
    return subprocess.run(words, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("thinking_time = 5\n" + TEAMS + PROGRAM, "2: thinking_time: .* milliseconds, .* 0.005"),
        ("turn_time = 500\n" + TEAMS + PROGRAM, "2: turn_time: 500 s .* milliseconds"),
        ("start_time = 30000\n" + TEAMS + PROGRAM, "2: start_time: .* milliseconds"),
        ("reserve_time = 10000\n" + TEAMS + PROGRAM, "2: reserve_time: .* milliseconds"),
        ("memory = 2\n" + TEAMS + PROGRAM, "2: memory: 2 MiB is unusually small; .* GiB, .* 2048"),
        ("memory = 536870912\n" + TEAMS + PROGRAM, "2: memory: .* bytes, which would be 512"),
        ("half_time = 60000\n" + TEAMS, "2: half_time: .* milliseconds"),
        (TEAMS + "[ball]\nradius = 0.02\nmass = 46", "10: ball.mass: .* grams"),
        ("duration = 60000\nscenarios = ['trap']\n" + PLANNER, "2: duration: .* milliseconds"),
        ("turn_time = 1\nthinking_time = 2\n" + TEAMS + PROGRAM, "3: thinking_time: .* turn_time"),
        ("half_time = 5\nmatch.half_time = 9\n" + TEAMS, "3: match.half_time: it has no effect"),
        ("memory = 512\n" + TEAMS, "2: memory: it has no effect"),
        (TEAMS + "[match]\nextra_half_time = 9", "9: match.extra_half_time: .*tie_break"),
        (TEAMS + "[sensing]\nmode = 'exact'\ndelay = 0.1", "10: sensing.delay: .*camera"),
        (KNOCKOUT + "match.tie_break = 'none'\n" + TEAMS, "3: match.tie_break: it has no effect"),
        ("scenarios = ['trap', 'trap']\n" + PLANNER, "2: scenarios: 'trap' stands twice"),
        (command("pyhton3", "team.py"), "10: team 3: command: there is no program 'pyhton3'"),
        (command("python3 team.py"), r'10: .* as in \["python3", "team.py"\]'),
        (command("python3", "-u", "lost.py"), "10: .* there is no file '.*/lost.py'"),
        (command("python3", "team.py", files=["event.toml"]), "10: .* not among its 'files'"),
        (command("team.py"), "10: .* write './team.py'"),
        (command("./team.py"), "10: .* not executable"),
        (command("SEED=1", "python3"), '10: .* begin with "env"'),
        (command("python3", "team.py", "$OMNIPITCH_ADDRESS"), "10: .* no shell reads"),
        ("wrapper = ['no-such-jail']\n" + TEAMS + PROGRAM, "2: wrapper: there is no program"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_likely_mistake_gets_one_warning_with_its_line_and_key(tmp_path, text, doubt):
    [warning] = warnings_of(tmp_path, text)
    assert re.match(f"{re.escape(str(tmp_path))}/event.toml:{doubt}", warning)


@pytest.mark.parametrize(
    "text",
    [
        PATIENT + "\nmemory = 65536\nthinking_time = 0\n" + TEAMS + PROGRAM,
        KNOCKOUT + "half_time = 0.1\n" + TEAMS,
        KNOCKOUT + "match = { extra_half_time = 9, shootout_attempts = 3 }\n" + TEAMS,
        KNOCKOUT + "match.tie_break = 'shootout'\nhalf_time = 9\n" + TEAMS,
        command("python3", "./team.py", "--log", "new.py", files=["team.py"]),
        command("sh", "-c", "python3 team.py $OMNIPITCH_TEAM > log.sh"),
        "wrapper = ['env']\n" + command("/only/in/the/container"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_sound_file_gets_none(tmp_path, text):
    assert warnings_of(tmp_path, text) == ()


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.name)
def test_nor_does_a_bundled_one_so_its_programs_are_there(path):
    assert load_tournament(path).warnings == ()


def test_a_cluster_may_have_programs_that_this_machine_lacks(tmp_path):
    file = Event(tmp_path, "format = 1", command("only-on-the-workers")).file
    assert load_tournament(file, is_played_here=False).warnings == ()


def test_a_file_that_it_names_warns_with_its_own_line(tmp_path):
    (tmp_path / "match.toml").write_text("format = 1\nbase = 'lab'\nhalf_time = 60000\n")
    [warning] = warnings_of(tmp_path, "rules = 'match.toml'\n" + TEAMS)
    assert warning.startswith(f"{tmp_path}/match.toml:3: half_time: ")


def test_the_games_of_a_sound_cup_have_no_warnings_of_their_own(tmp_path):
    rules = QUICK_MATCH.replace("break_time = 0", "extra_half_time = 1, shootout_attempts = 1")
    event = Event(tmp_path, rules, "schedule = 'groups'\ngroups = 1\ngames = 1", TEAMS)
    assert "warning" not in event.run("--workers=1").stderr
    games = event.query("SELECT decider, result FROM games ORDER BY decider")
    assert [(kind, json.loads(result)["warnings"]) for kind, result in games] == [(0, []), (1, [])]


def test_a_warning_is_shown_once_for_all_games_and_again_on_resuming(tmp_path):
    (tmp_path / "<b>.toml").write_text(TURNED)
    event = Event(tmp_path, "format = 1\nscenarios = ['<b>.toml']\nseeds = 2", PLANNER)
    place = f"{tmp_path}/<b>.toml:4: robot"
    for _ in range(2):
        notes = event.run("--workers=1").stderr
        page = (event.out / "index.html").read_text(encoding="utf-8")
        assert notes.count("warning: ") == notes.count(f"warning: {place}") == 1
        assert page.count('class="warning"') == page.count(html.escape(place)) == 1
        assert "<b>" not in page


def test_check_tells_the_warnings_and_plays_nothing(tmp_path):
    event = Event(tmp_path, "format = 1\nmemory = 2", command("no-such-team"))
    plain, as_json = check(event), check(event, "--json")

    assert (plain.returncode, plain.stdout) == (
        0,
        f"{event.file}: a tournament file, with 2 warnings\n",
    )
    warnings = [line.removeprefix("warning: ") for line in plain.stderr.splitlines()]
    assert len(warnings) == 2
    told = {"format": 1, "file": str(event.file), "kind": "tournament", "warnings": warnings}
    assert json.loads(as_json.stdout) == told
    assert list(tmp_path.iterdir()) == [event.file]


def test_check_refuses_a_bad_scenario(tmp_path):
    (tmp_path / "bad.toml").write_text(TURNED.replace("heading", "haeding"))
    ended = check(Event(tmp_path, "format = 1\nscenarios = ['bad.toml']", PLANNER), "--json")
    assert (ended.returncode, ended.stdout) == (2, "")
    assert "bad.toml:4: " in ended.stderr
