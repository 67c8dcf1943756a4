"""A command that runs under the supervisor script."""

import json
import math
import select
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from omnipitch.errors import OmnipitchError

_SUPERVISOR = Path(__file__).with_name("supervisor.py")


class HostError(OmnipitchError):
    """The server or the machine failed. No entrant is to blame."""


@dataclass(frozen=True)
class Usage:
    """What the supervisor measured."""

    start_error: str | None = None
    status: int | None = None  # minus the signal's number; None where the supervisor ended it
    memory: float = 0.0  # MiB at the most
    queued: float = 0.0  # s for which it was ready to run, and had no core
    queued_lately: float = 0.0  # the same, within the last `window`


class SupervisedProcess:
    def __init__(
        self,
        command: Sequence[str],
        *,
        folder: Path,
        environment: Mapping[str, str],
        output: Path,
        window: float,
        stdout: Path | None = None,
        memory: float = math.inf,
    ) -> None:
        """`output` gets standard error, and standard output unless that has a file of its own."""
        self._output = output
        self._usage: Usage | None = None
        arguments = {
            "command": command,
            "output_path": str(output),
            "stdout_path": stdout and str(stdout),
            "memory": memory,
            "window": window,
        }
        # In a session of its own, so that it outlives a signal to our whole group.
        self._supervisor = subprocess.Popen(
            [sys.executable, "-I", "-S", _SUPERVISOR, json.dumps(arguments)],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def fileno(self) -> int:
        """It becomes readable when all of the command's processes have ended."""
        assert self._supervisor.stdout is not None
        return self._supervisor.stdout.fileno()

    @property
    def output(self) -> str:
        try:
            return self._output.read_text(encoding="utf-8", errors="replace")
        except FileNotFoundError:
            return ""

    def end(self) -> Usage:
        """Ends whatever still runs."""
        if self._usage is None:
            if self._supervisor.returncode is not None:
                raise HostError("a process supervisor has failed")
            report = self._supervisor.communicate()[0].decode(errors="replace").strip()
            if self._supervisor.returncode != 0:
                cause = report.rpartition("\n")[2] or f"status {self._supervisor.returncode}"
                raise HostError(f"a process supervisor failed: {cause}")
            self._usage = Usage(**json.loads(report.rpartition("\n")[2]))
        return self._usage


def wait_for_any(processes: Iterable[SupervisedProcess], timeout: float) -> list[SupervisedProcess]:
    """Waits until one has ended, for `timeout` seconds at most."""
    by_descriptor = {process.fileno(): process for process in processes}
    poll = select.poll()
    for descriptor in by_descriptor:
        poll.register(descriptor, select.POLLIN)
    return [by_descriptor[descriptor] for descriptor, _ in poll.poll(max(0.0, timeout) * 1000)]
