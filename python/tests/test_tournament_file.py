"""What a tournament file may say, and how its mistakes are told."""

import pytest

from omnipitch import InputError
from omnipitch.tournament.config.reader import load_tournament
from support import ROOT, Event, entry

TEAMS = entry("A", strategy="idle") + entry("B", strategy="idle")
STANDARD = entry("C", strategy="standard")
PLANNER = entry("A", "planner", planner="auto")
CROWD = "games = 4\n" + "".join(entry(f"T{i}", strategy="idle") for i in range(1001))
BUNDLED = sorted((ROOT / "configs" / "tournaments").iterdir())


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.name)
def test_the_bundled_tournaments_load_and_their_programs_are_there(path):
    entrants = load_tournament(path).entrants
    scripts = [word for entrant in entrants for word in entrant.command if word.endswith(".py")]
    assert scripts
    assert all((path.parent / script).is_file() for script in scripts)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("half_time = ?", "line 2"),
        ("shedule = 'knockout'\n" + TEAMS, "did you mean 'schedule'"),
        ("schedule = 'swiss'\n" + TEAMS, "round-robin, knockout"),
        ("games = 0\n" + TEAMS, ":2: games is 0; expected a whole number"),
        ("games = true\n" + TEAMS, "games is True"),
        ("half_time = nan\n" + TEAMS, "half_time is nan"),
        ("rules = 'ssl-c'\n" + TEAMS, ":2: .*'ssl-c'"),
        ("match.team_sise = 2\n" + TEAMS, ":2: .*team_size"),
        (TEAMS + "[match.times]\nready = 1\nstop = -1", ":10: match.times.stop: expected"),
        ("match = { break_time = 1, Break_Time = 2 }\n" + TEAMS, ":2: match: .* given twice"),
        (CROWD, "2,002,000 games; expected at most 1,000,000"),
        ("match.blue = 'idle'\n" + TEAMS, "only the keys of a rule set"),
        ("schedule = 'groups'\ngroups = 2\n" + TEAMS, "groups is 2"),
        (entry("A", strategy="idle"), "at least two"),
        (TEAMS + entry("A", strategy="idle"), ":9: team 3: the name 'A' is taken"),
        (TEAMS + entry("two\nlines", strategy="idle"), "one line"),
        (TEAMS + entry("C"), "either a strategy or a command"),
        (TEAMS + entry("C", strategy="chaserr"), ":8: team 3: .*'chaser'"),
        (TEAMS + STANDARD + "params.cover_gapp = 1", "team 3: .*did you mean 'cover_gap'"),
        (TEAMS + STANDARD + "params.cover_gap = -1", "team 3: .*cover_gap: expected .* 0 to 5"),
        (TEAMS + entry("C", strategy="remote"), "enters with 'command'"),
        (TEAMS + entry("C", command="python3 team.py"), "expected a list of text"),
        (TEAMS + entry("C", command=["a"], files=["lost.py"]), "cannot read .*lost.py"),
        (TEAMS + entry("C", command=["a"], files=["../up"]), "outside"),
        (PLANNER, "scenarios is missing"),
        ("scenarios = ['ssl-b']\n" + PLANNER, "is a match"),
        ("scenarios = ['lost.toml']\n" + PLANNER, "lost.toml"),
        ("scenarios = ['crossing']\n" + PLANNER.replace("auto", "autoo"), "planner 1: .*'auto'"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_is_named(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        load_tournament(Event(tmp_path, "format = 1", text).file)


def test_bad_input_has_status_2_and_writes_nothing(tmp_path):
    event = Event(tmp_path, "format = 2", TEAMS)
    ended = event.run(status=2)
    assert ended.stderr == f"omnipitch-tournament: {event.file}:1: format is 2; expected 1\n"
    assert not event.out.exists()
