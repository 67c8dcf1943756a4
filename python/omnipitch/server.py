"""Starts a real server, for a test or a notebook."""

import json
import os
import subprocess
import tempfile
import time
import weakref
from collections.abc import Sequence
from pathlib import Path

from omnipitch import program
from omnipitch.base.warning import warn
from omnipitch.client import Result, own_servers

_POLL_PAUSE = 0.005  # s
_STOP_TIME = 10.0  # s to finish its files


class Server:
    """A running `omnipitch serve`. Use `serve` to start one, in a `with` block."""

    def __init__(self, scenario: str | os.PathLike[str], flags: Sequence[str]) -> None:
        folder = tempfile.TemporaryDirectory(prefix="omnipitch-")
        self._folder = Path(folder.name)
        if isinstance(scenario, str) and "\n" in scenario:
            (self._folder / "scenario.toml").write_text(scenario, encoding="utf-8")
            scenario = self._folder / "scenario.toml"

        command = [program.find_program(), "serve", "--port=0", "--json", *flags, "--", scenario]
        with (self._folder / "out").open("wb") as out, (self._folder / "err").open("wb") as err:
            self._process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=out, stderr=err
            )
        self._finalize = weakref.finalize(self, _end, self._process, folder)
        try:
            self.address = self._await_address()
            """Where the server listens, as HOST:PORT."""
            own_servers[self.address] = self._process
            warn(*program.warnings_in(self.notes))
        except BaseException:
            self.close()
            raise

    @property
    def notes(self) -> str:
        """What the server has written to standard error so far."""
        return (self._folder / "err").read_text(encoding="utf-8", errors="replace")

    def wait(self, timeout: float | None = None) -> Result:
        """Waits for the run to end, and returns its result.

        Raises `subprocess.TimeoutExpired` after `timeout` seconds.
        """
        if (status := self._process.wait(timeout)) != 0:
            raise program.failure(status, self.notes)
        result: Result = json.loads((self._folder / "out").read_bytes())
        return result

    def stop(self) -> Result:
        """Ends the run now, and returns the result so far."""
        self._process.terminate()
        return self.wait(_STOP_TIME)

    def close(self) -> None:
        """Ends the server if it still runs. Its log is then complete."""
        self._finalize()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _await_address(self) -> str:
        while True:
            status = self._process.poll()
            if address := program.announced_address(self.notes):
                return address
            if status is not None:
                raise program.failure(status, self.notes)
            time.sleep(_POLL_PAUSE)


def serve(
    scenario: str | os.PathLike[str],
    *,
    seed: int = 0,
    planner: str | None = None,
    blue: str | None = None,
    yellow: str | None = None,
    duration: float | None = None,
    record: str | os.PathLike[str] | None = None,
    speed: float | None = None,
    flags: Sequence[str] = (),
) -> Server:
    """Starts a server on a free loopback port, and returns once it listens.

    `scenario` is a bundled name, a path, or the text of a scenario. Without a `speed` the run is in
    lockstep with no deadline, so that neither a busy machine nor a debugger changes it. The rest
    are the flags of `omnipitch serve`, and `flags` passes any others.
    """
    options = {
        "seed": seed,
        "planner": planner,
        "blue": blue,
        "yellow": yellow,
        "duration": duration,
        "record": record and os.fspath(record),
        "speed": speed,
    }
    words = [f"--{name}={value}" for name, value in options.items() if value is not None]
    if speed is None:
        words.append("--lockstep")
        if not any(flag.startswith("--deadline") for flag in flags):
            words.append("--deadline=inf")
    return Server(scenario, [*words, *flags])


def _end(process: subprocess.Popen[bytes], folder: tempfile.TemporaryDirectory[str]) -> None:
    process.terminate()
    try:
        process.wait(_STOP_TIME)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    folder.cleanup()
