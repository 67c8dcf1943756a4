"""The scripts that measure and tune the built-in teams."""

import re
import subprocess
import sys
from pathlib import Path

from omnipitch.program import find_program

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def run_script(name: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, str(SCRIPTS / name), "--program", find_program(), "--jobs", "1"]
    return subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)


def test_a_team_that_joins_over_the_network_plays_the_same_matches(tmp_path: Path) -> None:
    scenario = tmp_path / "short.toml"
    scenario.write_text("format = 1\nmatch.half_time = 10\n")
    series = ["standard", "chaser", "--scenario", str(scenario), "--matches", "2"]

    local = run_script("matches", *series)
    remote = run_script("matches", *series, "--second-program", find_program())
    assert "2 of 2 finished" in local.stdout
    assert remote.stdout == local.stdout


def test_an_unknown_remote_team_is_named_and_does_not_hang() -> None:
    done = run_script(
        "matches", "standard", "nobody", "--matches", "1", "--second-program", find_program()
    )
    assert done.returncode == 1
    assert "nobody" in done.stderr


def test_the_search_prints_params_that_a_scenario_takes(tmp_path: Path) -> None:
    size = ["--population", "4", "--generations", "2", "--half-time", "2"]
    done = run_script("tune", *size, "--opponents", "chaser", "--physics", "ideal")
    assert re.fullmatch(r"blue_params = \{ shot_window = .* \}\n", done.stdout), done.stderr

    scenario = tmp_path / "tuned.toml"
    scenario.write_text(f"format = 1\nduration = 1\n[match]\n{done.stdout}")
    subprocess.run([find_program(), "run", str(scenario)], capture_output=True, check=True)
