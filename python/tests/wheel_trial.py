"""What an installed wheel must be able to do. scripts/wheel-trial runs it on a minimal system."""

import ast
import json
import platform
import socket
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import omnipitch
from omnipitch.envs import soccer_v0

ROOT = Path(__file__).parents[2]
TOURNAMENT = """
format = 1
rules = "lab"
half_time = 10
team = [{ name = "Chaser", strategy = "chaser" }, { name = "Idle", strategy = "idle" }]
"""


def output_of(*command: object) -> str:
    return subprocess.run([*map(str, command)], stdout=subprocess.PIPE, check=True).stdout.decode()


def match() -> None:
    flags = ["--duration", 20, "--json", "--record", "match.log"]
    result = json.loads(output_of("omnipitch", "run", "ssl-b", "--network", *flags))
    assert result["hash"] == omnipitch.run("ssl-b", duration=20)["hash"]


def replay_page() -> None:
    output_of("omnipitch", "view", "match.log", "--html", "match.html")
    assert "<canvas" in Path("match.html").read_text(encoding="utf-8")


def league_protocol() -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as vision:
        vision.bind(("127.0.0.1", 10020))  # the trial has a network of its own
        vision.settimeout(60)
        with omnipitch.serve("ssl-b", speed=1, flags=["--ssl"]):
            assert any(b"CenterCircle" in vision.recv(65536) for _ in range(500))  # the geometry


def maps() -> None:
    assert omnipitch.run("clutter", planner=omnipitch.Navigator().steer)["robots"][0]["arrived_at"]


def environment() -> None:
    env = soccer_v0.parallel_env()
    before, _ = env.reset(seed=0)
    after, *_ = env.step({agent: env.action_space(agent).high for agent in env.agents})
    assert (before["blue1"] != after["blue1"]).any()


def tournament() -> None:
    Path("cup.toml").write_text(TOURNAMENT)
    output_of("omnipitch-tournament", "cup.toml", "--out", "cup")
    standings = json.loads(Path("cup/standings.json").read_text())
    assert [(row["played"] > 0, row["forfeits"]) for row in standings] == [(True, 0)] * 2


def tutorial() -> None:
    Path("tutorial").mkdir()
    output_of(sys.executable, ROOT / "scripts" / "tutorial", "tutorial", "--browser")


def coach() -> None:
    score = ast.literal_eval(output_of(sys.executable, ROOT / "examples" / "coach.py"))
    assert score["blue"] > score["yellow"]


def licences() -> None:
    files = metadata.files("omnipitch") or []
    libraries = [file for file in files if file.parts[0] == "omnipitch.libs"]
    texts = " ".join(file.name for file in files if file.parent.name == "bundled")
    assert libraries
    for library in libraries:
        assert library.name.removeprefix("lib")[:3] in texts, library


if __name__ == "__main__":
    print(platform.freedesktop_os_release()["PRETTY_NAME"], "with Python", sys.version.split()[0])
    for check in (
        licences,
        match,
        replay_page,
        league_protocol,
        maps,
        environment,
        tournament,
        tutorial,
        coach,
    ):
        check()
        print(f"{check.__name__}: passed", flush=True)
