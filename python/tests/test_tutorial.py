import json
import os
import subprocess
import sys
from pathlib import Path

from omnipitch.program import find_program
from support import ROOT, run_omnipitch


def test_the_tutorial_runs_and_comes_out_as_it_says(tmp_path):
    folders = [Path(sys.executable).parent, Path(find_program()).parent, *os.get_exec_path()]
    environment = os.environ | {"PATH": os.pathsep.join(map(str, folders))}
    subprocess.run([ROOT / "scripts" / "tutorial", tmp_path], env=environment, check=True)

    for log in ("auto.log", "mine.log"):
        [robot] = run_omnipitch("replay", tmp_path / log)["robots"]
        assert robot["arrived_at"] is not None
        assert robot["collisions"] == 0

    auto, mine = json.loads((tmp_path / "contest" / "standings.json").read_text())
    assert (auto["name"], mine["name"]) == ("auto", "mine")
    assert auto["won"] == mine["won"] == 10
    assert auto["mean_time"] < mine["mean_time"]

    score = run_omnipitch("replay", tmp_path / "match.log")["score"]
    assert score["blue"] > score["yellow"]

    for named in ("contest/index.html", "contest/games", "plots/arena-0.svg", "match.log.png"):
        assert (tmp_path / named).exists()
