"""What several test files share."""

import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

from omnipitch.program import find_program

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PATIENCE = 200  # s; long, since it only matters when a test fails

QUICK_MATCH = """
format = 1
rules = "lab"
half_time = 2
match = { break_time = 0, times = { stop = 0, ready = 0.2, kickoff = 0.5, free_kick = 0.5 } }
"""
PATIENT = f"start_time = {PATIENCE}\nturn_time = {PATIENCE}\nreserve_time = {PATIENCE}"


def eventually(condition):
    """Returns what `condition` returns, once that is true."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def run_omnipitch(*arguments):
    command = [find_program(), *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def processes_in(folder):
    """The ids of all whose working folder is, or was, inside `folder`."""
    found = []
    for process in filter(str.isdecimal, (path.name for path in Path("/proc").iterdir())):
        try:
            if Path("/proc", process, "cwd").readlink().is_relative_to(folder):
                found.append(int(process))
        except OSError:
            continue
    return found


def entry(name, kind="team", **keys):
    keys = {"name": name, **keys}
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items()]
    return "\n".join([f"[[{kind}]]", *lines, ""])


def python(code):
    return ["python3", "-c", code]


class Event:
    """A tournament file, its output folder, and the command that plays it."""

    def __init__(self, folder, *parts):
        self.file = folder / "event.toml"
        self.file.write_text("\n".join(parts), encoding="utf-8")
        self.out = folder / "out"

    def command(self, *flags):
        return [sys.executable, "-m", "omnipitch.tournament", self.file, "--out", self.out, *flags]

    def run(self, *flags, status=0):
        ended = subprocess.run(self.command(*flags), capture_output=True, text=True, check=False)
        assert ended.returncode == status, ended.stderr
        return ended

    @contextmanager
    def start(self, *flags):
        with subprocess.Popen(self.command(*flags), stdout=subprocess.DEVNULL) as process:
            try:
                yield process
            finally:
                process.kill()

    @property
    def standings(self):
        return json.loads((self.out / "standings.json").read_text(encoding="utf-8"))

    def query(self, sql):
        with closing(sqlite3.connect(self.out / "results.sqlite", timeout=PATIENCE)) as database:
            return database.execute(sql).fetchall()

    def hashes(self):
        results = self.query("SELECT id, result FROM games")
        return {key: json.loads(result)["hash"] for key, result in results}
