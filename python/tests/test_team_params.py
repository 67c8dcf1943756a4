"""A team's params reach it by every route, and each route plays the same match."""

import subprocess
from pathlib import Path

import pytest

import omnipitch
from omnipitch.program import find_program
from support import Event, entry, run_omnipitch

MATCH = "format = 1\nduration = 10\n[match]\nreferee = false\n"
PARAMS = "blue_params = { support_range = 0.5 }\n"


def hash_of(folder: Path, scenario: str, *flags: str) -> str:
    (folder / "match.toml").write_text(scenario)
    return run_omnipitch("run", folder / "match.toml", *flags)["hash"]


def run_agent(*flags: str) -> subprocess.CompletedProcess[str]:
    command = [find_program(), "agent", "--team=blue", *flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_scenario_the_protocol_and_a_flag_give_the_same_match(tmp_path: Path) -> None:
    tuned = hash_of(tmp_path, MATCH + PARAMS)
    assert tuned != hash_of(tmp_path, MATCH)
    assert tuned == hash_of(tmp_path, MATCH + PARAMS, "--network")

    with omnipitch.serve(MATCH + PARAMS.replace("0.5", "0.9"), blue="remote") as server:
        agent = run_agent(f"--connect={server.address}", "--param=support_range=0.5")
        assert agent.returncode == 0, agent.stderr
        assert server.wait()["hash"] == tuned


@pytest.mark.parametrize(
    ("params", "flags", "message"),
    [
        ("", ["--param=cover_gapp=1"], "did you mean 'cover_gap'"),
        ("", ["--param=cover_gap=6"], "from 0 to 5"),
        ("blue_params.cover_gap = 6", [], "cover_gap: standard expects a number from 0 to 5"),
    ],
)
def test_an_agent_refuses_a_bad_param(params: str, flags: list[str], message: str) -> None:
    with omnipitch.serve(MATCH + params, blue="remote") as server:
        agent = run_agent(f"--connect={server.address}", *flags)
    assert agent.returncode == 2
    assert message in agent.stderr


def test_a_tournament_gives_each_team_its_own_params(tmp_path: Path) -> None:
    tuned = entry("Tuned", strategy="standard") + "params = { support_range = 0.5 }"
    event = Event(tmp_path, "format = 1\nhalf_time = 5", tuned, entry("Plain", strategy="standard"))
    event.run()

    games = event.query(
        "SELECT id, seed, side FROM games JOIN sides ON game = id WHERE entrant = 0"
    )
    assert sorted(side for _, _, side in games) == [0, 1]
    for game, seed, side in games:
        params = PARAMS.replace("blue", "yellow") if side else PARAMS
        scenario = f"format = 1\n[match]\nhalf_time = 5\n{params}"
        assert event.hashes()[game] == hash_of(tmp_path, scenario, f"--seed={seed}")
