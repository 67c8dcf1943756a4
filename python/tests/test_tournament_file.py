"""What a tournament file may say, and how its mistakes are told."""

import pytest

from omnipitch import InputError
from omnipitch.tournament.config.reader import load_tournament
from support import Event, entry

TEAMS = entry("A", strategy="idle") + entry("B", strategy="idle")
STANDARD = entry("C", strategy="standard")
PLANNER = entry("A", "planner", planner="auto")
CROWD = "games = 4\n" + "".join(entry(f"T{i}", strategy="idle") for i in range(1001))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("half_time = ?", ":2: not valid TOML"),
        ("half_time = 2,5\n" + TEAMS, ":2: not valid TOML in 'half_time = 2,5'.*half_time = 2.5"),
        (TEAMS.replace("[[team]]", "[team]"), r":5: not valid TOML in '\[team\]'.*\[\[team\]\]"),
        ("[team]\nname = 'A'", r":2: team: .* in '\[team\]'; write \[\[team\]\] above each"),
        (TEAMS + "[[match]]\nbreak_time = 1", r":8: match: .*'\[\[match\]\]'; .*single brackets"),
        ('half_time = "60 s"\n' + TEAMS, "in 'half_time = \"60 s\"'; write the number alone"),
        (TEAMS + '[match]\nbreak_time = "5"', ":9: .* in 'break_time = \"5\"'; write the number"),
        (TEAMS + "games = 4", ":8: team 2: games is a key of the whole file"),
        (TEAMS + "[match]\ngames = 4", ":9: games is a key of the whole file"),
        ("groups = 1\n" + TEAMS, 'groups is for schedule = "groups", and this is round-robin'),
        ("half_time = 300000\n" + TEAMS, "0.1 to 86400 s; it may be in milliseconds, .* 300$"),
        ("memory = 2147483648\n" + TEAMS, "MiB; it may be in bytes, which would be 2048"),
        ("seed = 1" + "0" * 400 + "\n" + TEAMS, "seed is 1000"),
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
        (
            TEAMS + entry("C", command="python3 team.py"),
            r'a list of text in .*\["python3", "team.py"\]',
        ),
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
