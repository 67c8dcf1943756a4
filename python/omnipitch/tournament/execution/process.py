"""A command that runs under a keeper."""

import json
import math
import select
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from omnipitch.errors import OmnipitchError

_KEEPER = Path(__file__).with_name("supervisor.py")


class HostError(OmnipitchError):
    """The server or the machine failed. No entrant is to blame."""


@dataclass(frozen=True)
class Usage:
    """What the keeper saw."""

    start_error: str | None = None
    status: int | None = None  # minus the signal's number; None where the keeper ended it
    memory: float = 0.0  # MiB at the most
    queued: float = 0.0  # s for which it was ready to run, and had no core
    queued_lately: float = 0.0  # the same, within the last `window`


class KeptProcess:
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
        orders = {
            "command": command,
            "output_path": str(output),
            "stdout_path": stdout and str(stdout),
            "memory": memory,
            "window": window,
        }
        # In a session of its own, so that it outlives a signal to our whole group.
        self._keeper = subprocess.Popen(
            [sys.executable, "-I", "-S", _KEEPER, json.dumps(orders)],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def fileno(self) -> int:
        """It becomes readable when all of the command's processes have ended."""
        assert self._keeper.stdout is not None
        return self._keeper.stdout.fileno()

    @property
    def output(self) -> str:
        try:
            return self._output.read_text(encoding="utf-8", errors="replace")
        except FileNotFoundError:
            return ""

    def end(self) -> Usage:
        """Ends whatever still runs."""
        if self._usage is None:
            if self._keeper.returncode is not None:
                raise HostError("a keeper has failed")
            report = self._keeper.communicate()[0].decode(errors="replace").strip()
            if self._keeper.returncode != 0:
                cause = report.rpartition("\n")[2] or f"status {self._keeper.returncode}"
                raise HostError(f"a keeper failed: {cause}")
            self._usage = Usage(**json.loads(report.rpartition("\n")[2]))
        return self._usage


def ended_among(processes: Iterable[KeptProcess], timeout: float) -> list[KeptProcess]:
    """Waits until one has ended, for `timeout` seconds at most."""
    by_descriptor = {process.fileno(): process for process in processes}
    poll = select.poll()
    for descriptor in by_descriptor:
        poll.register(descriptor, select.POLLIN)
    return [by_descriptor[descriptor] for descriptor, _ in poll.poll(max(0.0, timeout) * 1000)]
